#include "railrisk/models/track_quality/quality_indexes.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>

namespace railrisk {

namespace {

constexpr double min_coverage = 0.95;

/// One parameter over a section, with both rails taken together.
struct Parameter {
  std::optional<double> mean;
  std::optional<double> sd;
  std::optional<double> aaid;
};

class SectionMeter {
 public:
  SectionMeter(const Recording& run, ChainageRange range, const DefectRules& rules)
      : run_(run),
        rules_(rules),
        range_(range),
        first_(run.sample_at(range.from_m)),
        end_(run.sample_at(range.to_m)) {}

  std::optional<SectionQuality> measure() {
    using enum TrackChannel;
    const Parameter gauge = parameter({Gauge}, rules_.gauge_limit_mm);
    const Parameter level = parameter({LevelLeft, LevelRight}, rules_.level_limit_mm);
    const Parameter alignment = parameter({AlignmentLeft, AlignmentRight}, rules_.alignment_limit_mm);
    const Parameter twist = parameter({Twist}, rules_.twist_limit_mm);
    if (!gauge.mean && !level.mean && !alignment.mean && !twist.mean) return std::nullopt;
    quality_.values = {gauge.mean,   gauge.aaid,     level.sd,  level.aaid,
                       alignment.sd, alignment.aaid, twist.aaid};
    return quality_;
  }

 private:
  Parameter parameter(std::initializer_list<TrackChannel> channels, std::optional<double> limit_mm) {
    double rails = 0;
    double means = 0;
    double sds = 0;
    std::vector<double> defects;
    for (const TrackChannel channel : channels) {
      const std::vector<double>& values = run_.channel(channel);
      if (values.empty()) continue;
      if (!is_covered(values)) return {};
      const auto [mean, sd] = moments(values);
      means += mean;
      sds += sd;
      ++rails;
      if (limit_mm) add_defects(values, *limit_mm * rules_.share_of_limit, defects);
    }
    if (rails == 0) return {};
    Parameter result{means / rails, sds / rails};
    if (!limit_mm) return result;
    int over_limit = 0;
    for (const double amplitude : defects) {
      result.aaid = result.aaid.value_or(0) + amplitude / static_cast<double>(defects.size());
      if (amplitude > *limit_mm) ++over_limit;
    }
    quality_.defects = quality_.defects.value_or(0) + static_cast<int>(defects.size());
    quality_.over_limit = quality_.over_limit.value_or(0) + over_limit;
    return result;
  }

  bool is_covered(const std::vector<double>& values) const {
    const double longest_m = run_.longest_step_m();
    double last_m = range_.from_m;
    double missing_m = 0;
    int count = 0;
    const auto reach = [&](double m) {
      if (m - last_m > longest_m) missing_m += m - last_m;
      last_m = m;
    };
    for (std::size_t i = first_; i < end_; ++i) {
      if (std::isnan(values[i])) continue;
      reach(run_.chainage_m[i]);
      ++count;
    }
    reach(range_.to_m);
    return count >= 2 && count >= min_coverage * static_cast<double>(end_ - first_) &&
           missing_m <= (1 - min_coverage) * range_.length_m();
  }

  std::pair<double, double> moments(const std::vector<double>& values) const {
    double count = 0;
    double sum = 0;
    for (std::size_t i = first_; i < end_; ++i) {
      if (std::isnan(values[i])) continue;
      sum += values[i];
      ++count;
    }
    const double mean = sum / count;
    double squares = 0;
    for (std::size_t i = first_; i < end_; ++i) {
      if (!std::isnan(values[i])) squares += (values[i] - mean) * (values[i] - mean);
    }
    return {mean, std::sqrt(squares / (count - 1))};
  }

  /// Looks past the section's ends, so that a defect on a border counts once: where its peak is.
  void add_defects(const std::vector<double>& values, double threshold_mm,
                   std::vector<double>& defects) const {
    const std::vector<double>& at_m = run_.chainage_m;
    for (std::size_t i = first_; i < end_; ++i) {
      const double size = std::abs(values[i]);
      const double sign = values[i] < 0 ? -1 : 1;
      bool peak = size > threshold_mm;
      for (std::size_t j = i; peak && j > 0 && at_m[i] - at_m[j - 1] <= rules_.spacing_m; --j)
        peak = !(sign * values[j - 1] >= size);
      for (std::size_t j = i + 1; peak && j < values.size() && at_m[j] - at_m[i] <= rules_.spacing_m; ++j)
        peak = !(sign * values[j] > size);
      if (peak) defects.push_back(size);
    }
  }

  const Recording& run_;
  const DefectRules& rules_;
  ChainageRange range_;
  std::size_t first_;
  std::size_t end_;
  SectionQuality quality_;
};

}  // namespace

std::optional<SectionQuality> measure_quality(const Recording& run, ChainageRange range,
                                              const DefectRules& rules) {
  return SectionMeter(run, range, rules).measure();
}

}  // namespace railrisk
