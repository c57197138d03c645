#include "railrisk/models/track_quality/run_alignment.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace railrisk {

namespace {

constexpr std::size_t min_peaks = 5;
constexpr double tolerance_m = 1;

using Matches = std::vector<PeakMatch>;

ShiftFit fit_line(const Matches& matches) {
  const auto count = static_cast<double>(matches.size());
  PeakMatch mean;
  for (const PeakMatch& match : matches) {
    mean.reference_m += match.reference_m / count;
    mean.shift_m += match.shift_m / count;
  }
  double xx = 0;
  double xy = 0;
  for (const PeakMatch& match : matches) {
    xx += std::pow(match.reference_m - mean.reference_m, 2);
    xy += (match.reference_m - mean.reference_m) * (match.shift_m - mean.shift_m);
  }
  ShiftFit fit{{matches.front().reference_m, matches.back().reference_m},
               mean.shift_m - xy / xx * mean.reference_m,
               xy / xx,
               matches.size()};
  double squares = 0;
  for (const PeakMatch& match : matches)
    squares += std::pow(match.shift_m - fit.shift_at(match.reference_m), 2);
  fit.rms_m = std::sqrt(squares / count);
  return fit;
}

/// How the shift usually goes from one match to the next, unmoved by jumps and strays.
struct Drift {
  double stretch = 0;
  double scatter_m = 0;  ///< The standard deviation that noise gives a match, up to a cap.

  double allowed_miss_m() const { return std::max(tolerance_m, 4 * scatter_m); }
};

Drift usual_drift(const Matches& matches) {
  if (matches.size() < min_peaks) return {};
  std::vector<double> slopes;
  std::vector<double> misses;
  for (std::size_t i = 2; i < matches.size(); ++i) {
    const PeakMatch& first = matches[i - 2];
    const double slope = (matches[i].shift_m - first.shift_m) / (matches[i].reference_m - first.reference_m);
    slopes.push_back(slope);
    misses.push_back(std::abs(matches[i - 1].shift_m - first.shift_m -
                              slope * (matches[i - 1].reference_m - first.reference_m)));
  }
  // The median miss of the line between two neighbours, for normal errors: 0.6745 × √1.5.
  constexpr double miss_per_sd = 0.826;
  return {middle_value(std::move(slopes)),
          std::min(tolerance_m, middle_value(std::move(misses)) / miss_per_sd)};
}

/// Parts the matches wherever the shift jumps, and drops single strays.
std::vector<Matches> steady_groups(const Matches& matches, const Drift& drift) {
  if (matches.empty()) return {};
  const auto steady = [&](const PeakMatch& a, const PeakMatch& b) {
    constexpr double change_of_stretch = 0.002;
    const double run_m = b.reference_m - a.reference_m;
    return std::abs(b.shift_m - a.shift_m - drift.stretch * run_m) <=
           drift.allowed_miss_m() + change_of_stretch * run_m;
  };
  std::vector<Matches> groups{{matches.front()}};
  for (std::size_t i = 1; i < matches.size(); ++i) {
    if (steady(groups.back().back(), matches[i])) {
      groups.back().push_back(matches[i]);
    } else if (i + 1 == matches.size() || !steady(groups.back().back(), matches[i + 1])) {
      groups.push_back({matches[i]});
    }
  }
  return groups;
}

class Fitter {
 public:
  Fitter(const ChannelTrace& reference, const ChannelTrace& later, const AlignmentRules& rules, Drift drift,
         RunAlignment& result)
      : reference_(reference), later_(later), rules_(rules), drift_(drift), result_(result) {}

  /// Halves the matches until a line fits each part.
  void fit(Matches matches) {
    // With fewer, noise could put the line's ends out by the tolerance: they err by 2σ/√n.
    const std::size_t needed =
        std::max(min_peaks, static_cast<std::size_t>(std::pow(6 * drift_.scatter_m / tolerance_m, 2)));
    while (matches.size() >= needed) {
      ShiftFit line = fit_line(matches);
      const auto miss = [&](const PeakMatch& match) {
        return std::abs(match.shift_m - line.shift_at(match.reference_m));
      };
      const auto worst = std::ranges::max_element(matches, {}, miss);
      const bool fits = miss(*worst) <= drift_.allowed_miss_m();
      if ((!fits || line.range.length_m() > rules_.section_m) && matches.size() >= 2 * needed) {
        const auto middle = matches.begin() + std::ssize(matches) / 2;
        fit({matches.begin(), middle});
        fit({middle, matches.end()});
        return;
      }
      if (fits) {
        line.correlation = correlation(line);
        if (line.correlation < rules_.min_correlation) return;
        result_.fits.push_back(line);
        result_.matches.insert(result_.matches.end(), matches.begin(), matches.end());
        return;
      }
      matches.erase(worst);
    }
  }

 private:
  /// Peaks can agree by chance; all the track between them cannot.
  double correlation(const ShiftFit& line) const {
    double xy = 0;
    double xx = 0;
    double yy = 0;
    const auto steps = static_cast<int>(line.range.length_m() / ChannelTrace::step_m);
    for (int i = 0; i <= steps; ++i) {
      const double m = line.range.from_m + i * ChannelTrace::step_m;
      const double x = reference_.value_at(m);
      const double y = later_.value_at(m + line.shift_at(m));
      if (std::isnan(x * y)) continue;
      xy += x * y;
      xx += x * x;
      yy += y * y;
    }
    return xx * yy > 0 ? xy / std::sqrt(xx * yy) : 0;
  }

  const ChannelTrace& reference_;
  const ChannelTrace& later_;
  const AlignmentRules& rules_;
  Drift drift_;
  RunAlignment& result_;
};

/// Carries each fit from its peaks to the next fit, if the two agree there, and a little way towards the
/// ends.
void extend_fits(RunAlignment& alignment, ChainageRange reference, ChainageRange later) {
  std::vector<ShiftFit>& fits = alignment.fits;
  const auto reach_m = [](const ShiftFit& fit) {
    return std::max(200.0, 2 * fit.range.length_m() / static_cast<double>(fit.peaks));
  };
  const auto in_reference = [](const ShiftFit& fit, double later_m) {
    return (later_m - fit.shift_at_zero_m) / (1 + fit.stretch);
  };
  const double start_m = std::max(reference.from_m, in_reference(fits.front(), later.from_m) - tolerance_m);
  const double end_m = std::min(reference.to_m, in_reference(fits.back(), later.to_m) + tolerance_m);
  const double first_m = std::max(start_m, fits.front().range.from_m - reach_m(fits.front()));
  const double last_m = std::min(end_m, fits.back().range.to_m + reach_m(fits.back()));
  fits.front().range.from_m = first_m;
  fits.back().range.to_m = last_m;

  if (first_m > start_m) alignment.unaligned.push_back({start_m, first_m});
  for (std::size_t i = 1; i < fits.size(); ++i) {
    const double middle_m = (fits[i - 1].range.to_m + fits[i].range.from_m) / 2;
    if (std::abs(fits[i - 1].shift_at(middle_m) - fits[i].shift_at(middle_m)) <= tolerance_m) {
      fits[i - 1].range.to_m = fits[i].range.from_m = middle_m;
    } else {
      alignment.unaligned.push_back({fits[i - 1].range.to_m, fits[i].range.from_m});
    }
  }
  if (last_m < end_m) alignment.unaligned.push_back({last_m, end_m});
}

/// Says how much of a run is missing, if that could be why it cannot be aligned.
std::string describe_gaps(const Recording& run, TrackChannel channel) {
  const std::vector<ChainageRange> gaps = recording_gaps(run, channel);
  double missing_m = 0;
  for (const ChainageRange& gap : gaps) missing_m += gap.length_m();
  if (gaps.empty()) return "";
  return fmt::format(
      " Run '{}' has gaps ({}, {:.0f} m of its {:.0f} m), and a peak needs 25 m without one on each side.",
      run.name, gaps.size(), missing_m, run.extent().length_m());
}

}  // namespace

std::optional<ChainageRange> RunAlignment::in_later_run(ChainageRange reference) const {
  auto fit = std::ranges::upper_bound(fits, reference.from_m, {},
                                      [](const ShiftFit& one) { return one.range.to_m; });
  if (fit == fits.end() || reference.from_m < fit->range.from_m) return std::nullopt;
  const double from_m = reference.from_m + fit->shift_at(reference.from_m);
  for (; fit->range.to_m < reference.to_m; ++fit) {
    if (fit + 1 == fits.end() || (fit + 1)->range.from_m > fit->range.to_m) return std::nullopt;
  }
  return ChainageRange{from_m, reference.to_m + fit->shift_at(reference.to_m)};
}

RunAlignment align_runs(const Recording& reference, const Recording& later, const AlignmentRules& rules,
                        Feedback& feedback) {
  const std::string_view channel = track_channel_names.at(static_cast<std::size_t>(rules.channel));
  const auto refusal = [&](const std::string& cause) {
    return Error(fmt::format("Run '{}' cannot be aligned with run '{}': {}{}{}", later.name, reference.name,
                             cause, describe_gaps(reference, rules.channel),
                             describe_gaps(later, rules.channel)));
  };
  const ChainageRange a = reference.extent();
  const ChainageRange b = later.extent();
  if (std::min(a.to_m, b.to_m) <= std::max(a.from_m, b.from_m)) {
    throw refusal(
        fmt::format("they do not overlap. It covers {:.0f} to {:.0f} m, and the other {:.0f} to {:.0f} m.",
                    b.from_m, b.to_m, a.from_m, a.to_m));
  }
  for (const Recording* run : {&reference, &later}) {
    if (run->channel(rules.channel).empty()) {
      throw refusal(
          fmt::format("run '{}' has no {}_mm. Name its column with --field, or align by another with "
                      "track_quality.align_by.",
                      run->name, channel));
    }
  }

  const ChannelTrace reference_trace(reference, rules.channel);
  const ChannelTrace later_trace(later, rules.channel);
  const PeakMatches peaks =
      match_peaks(reference_trace, later_trace, rules.min_peak_mm, rules.max_shift_m, feedback);
  if (std::min(peaks.reference_peaks, peaks.later_peaks) < min_peaks) {
    throw refusal(
        fmt::format("there are too few peaks. It has {} of {:g} mm or more in its {}, the other has {}, and "
                    "{} are needed. Lower track_quality.min_peak_mm, or change track_quality.align_by.",
                    peaks.later_peaks, rules.min_peak_mm, channel, peaks.reference_peaks, min_peaks));
  }

  RunAlignment result;
  const Drift drift = usual_drift(peaks.matches);
  Fitter fitter(reference_trace, later_trace, rules, drift, result);
  for (Matches& group : steady_groups(peaks.matches, drift)) fitter.fit(std::move(group));
  double aligned_m = 0;
  double unaligned_m = 0;
  if (!result.fits.empty()) extend_fits(result, a, b);
  for (const ShiftFit& fit : result.fits) aligned_m += fit.range.length_m();
  for (const ChainageRange& range : result.unaligned) unaligned_m += range.length_m();
  if (aligned_m <= unaligned_m) {
    throw refusal(
        fmt::format("too few peaks match ({} of {}), so less than half of their overlap is aligned. Check "
                    "that both are of the same track, with chainage in the same direction, and nowhere more "
                    "than track_quality.max_shift_m ({:g} m) apart.",
                    result.matches.size(), peaks.reference_peaks, rules.max_shift_m));
  }
  if (peaks.ambiguous) {
    throw refusal(
        fmt::format("the pattern of their {} repeats, so that several shifts fit equally well. Lower "
                    "track_quality.max_shift_m, or change track_quality.align_by.",
                    channel));
  }
  result.overall = fit_line(result.matches);
  result.overall.range = {result.fits.front().range.from_m, result.fits.back().range.to_m};
  return result;
}

}  // namespace railrisk
