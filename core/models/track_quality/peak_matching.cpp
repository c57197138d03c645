#include "railrisk/models/track_quality/peak_matching.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

constexpr std::size_t reach = 100;  // Positions compared to each side of a peak: 25 m.
constexpr double min_likeness = 0.6;
constexpr std::size_t most_candidates = 64;

/// A place in the later run that looks like a peak of the reference.
struct Candidate {
  double shift_m = 0;
  double weight = 0;
  bool taken = false;
  // The best chain that ends here.
  double score = 0;
  Candidate* before = nullptr;
  double reference_m = 0;
};

using Candidates = std::vector<std::vector<Candidate>>;

/// The correlation of the surroundings of two positions; 0 if either reaches a gap or an end.
double likeness(const std::vector<double>& a, std::size_t at_a, const std::vector<double>& b,
                std::size_t at_b) {
  if (at_a < reach || at_b < reach || at_a + reach >= a.size() || at_b + reach >= b.size()) return 0;
  const double* x = &a[at_a - reach];
  const double* y = &b[at_b - reach];
  double xy = 0;
  double xx = 0;
  double yy = 0;
  for (std::size_t i = 0; i <= 2 * reach; ++i) {
    xy += x[i] * y[i];
    xx += x[i] * x[i];
    yy += y[i] * y[i];
  }
  return xx * yy > 0 ? xy / std::sqrt(xx * yy) : 0;
}

std::vector<std::size_t> largest_peaks(const ChannelTrace& trace, double min_mm) {
  std::vector<std::size_t> largest;
  for (const std::size_t peak : trace.peaks(min_mm)) {
    if (largest.empty() || largest.back() / (2 * reach) != peak / (2 * reach)) {
      largest.push_back(peak);
    } else if (std::abs(trace.values()[peak]) > std::abs(trace.values()[largest.back()])) {
      largest.back() = peak;
    }
  }
  return largest;
}

/// Noise moves the very top of a peak, so this slides to where the surroundings agree best. Weight 0 if they
/// do not.
Candidate compare(const ChannelTrace& reference, std::size_t peak, const ChannelTrace& later,
                  std::size_t at) {
  const auto likeness_at = [&](std::size_t position) {
    return likeness(reference.values(), peak, later.values(), position);
  };
  double here = likeness_at(at);
  if (here < min_likeness / 2) return {};
  double left = likeness_at(at - 1);
  double right = likeness_at(at + 1);
  while (left > here) {
    right = here;
    here = left;
    left = likeness_at(--at - 1);
  }
  while (right > here) {
    left = here;
    here = right;
    right = likeness_at(++at + 1);
  }
  if (here < min_likeness || left == 0 || right == 0) return {};
  const double bend = 2 * here - left - right;
  const double top = static_cast<double>(at) + (bend > 0 ? (right - left) / (2 * bend) : 0);
  const double reference_m = reference.chainage_at(static_cast<double>(peak));
  // Fisher's z, by which a near-perfect likeness counts for far more than a fair one.
  return {.shift_m = later.chainage_at(top) - reference_m,
          .weight = std::atanh(std::min(here, 0.995)),
          .reference_m = reference_m};
}

std::vector<Candidate> candidates_for(const ChannelTrace& reference, std::size_t peak,
                                      const ChannelTrace& later, const std::vector<std::size_t>& later_peaks,
                                      double max_shift_m) {
  const double peak_m = reference.chainage_at(static_cast<double>(peak));
  const auto chainage = [&](std::size_t at) { return later.chainage_at(static_cast<double>(at)); };
  std::vector<Candidate> found;
  double best = 0;
  for (auto at = std::ranges::lower_bound(later_peaks, peak_m - max_shift_m, {}, chainage);
       at != later_peaks.end() && chainage(*at) <= peak_m + max_shift_m; ++at) {
    if (later.values()[*at] / reference.values()[peak] < 0.5) continue;
    const Candidate candidate = compare(reference, peak, later, *at);
    if (candidate.weight == 0 || (!found.empty() && std::abs(found.back().shift_m - candidate.shift_m) < 1))
      continue;
    found.push_back(candidate);
    best = std::max(best, candidate.weight);
  }
  std::erase_if(found, [&](const Candidate& candidate) { return candidate.weight < 0.6 * best; });
  std::ranges::stable_sort(found, std::greater(), &Candidate::weight);
  found.resize(std::min(found.size(), most_candidates));
  return found;
}

bool may_follow(const Candidate& before, const Candidate& after) {
  constexpr double slack_m = 1.5;
  constexpr double max_stretch = 0.01;
  return std::abs(after.shift_m - before.shift_m) <=
         slack_m + max_stretch * (after.reference_m - before.reference_m);
}

/// The end of the heaviest chain of candidates not yet taken, or null. A jump in the shift, as where a wheel
/// slid or the chainage was reset, costs as much as a few good matches bring.
Candidate* best_chain(Candidates& candidates, Feedback& feedback) {
  constexpr std::size_t look_back = 10;
  constexpr double jump_cost = 4;
  Candidate* best = nullptr;
  for (std::size_t peak = 0; peak < candidates.size(); ++peak) {
    feedback.throw_if_cancelled();
    Candidate* const best_before = best;
    for (Candidate& candidate : candidates[peak]) {
      if (candidate.taken) continue;
      const bool jump = best_before && best_before->score > jump_cost;
      candidate.before = jump ? best_before : nullptr;
      candidate.score = jump ? best_before->score - jump_cost : 0;
      for (std::size_t earlier = peak - std::min(peak, look_back); earlier < peak; ++earlier) {
        for (Candidate& before : candidates[earlier]) {
          if (before.taken || before.score <= candidate.score || !may_follow(before, candidate)) continue;
          candidate.before = &before;
          candidate.score = before.score;
        }
      }
      candidate.score += candidate.weight;
      if (!best || candidate.score > best->score) best = &candidate;
    }
  }
  return best;
}

}  // namespace

PeakMatches match_peaks(const ChannelTrace& reference, const ChannelTrace& later, double min_peak_mm,
                        double max_shift_m, Feedback& feedback) {
  const std::vector<std::size_t> peaks = largest_peaks(reference, min_peak_mm);
  const std::vector<std::size_t> later_peaks = later.peaks(min_peak_mm / 2);
  Candidates candidates(peaks.size());
  parallel_for(peaks.size(), feedback, [&](std::size_t i) {
    candidates[i] = candidates_for(reference, peaks[i], later, later_peaks, max_shift_m);
  });
  std::erase_if(candidates, [](const auto& list) { return list.empty(); });

  PeakMatches result{.reference_peaks = peaks.size(),
                     .later_peaks = largest_peaks(later, min_peak_mm).size()};
  Candidate* const end = best_chain(candidates, feedback);
  for (Candidate* link = end; link; link = link->before) {
    link->taken = true;
    result.matches.push_back({link->reference_m, link->shift_m});
  }
  std::ranges::reverse(result.matches);
  const Candidate* rival = best_chain(candidates, feedback);
  result.ambiguous = end && rival && rival->score > 0.85 * end->score;
  return result;
}

}  // namespace railrisk
