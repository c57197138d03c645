#include "railrisk/models/track_quality/recording.h"

#include <algorithm>
#include <cmath>

namespace railrisk {

std::size_t Recording::sample_at(double m) const {
  return std::ranges::lower_bound(chainage_m, m) - chainage_m.begin();
}

double Recording::longest_step_m() const { return std::max(2.0, 2.5 * step_m); }

double middle_value(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

std::vector<ChainageRange> recording_gaps(const Recording& run, TrackChannel channel) {
  const std::vector<double>& values = run.channel(channel);
  const double longest_m = run.longest_step_m();
  std::vector<ChainageRange> gaps;
  double last_m = run.chainage_m.front();
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i]) && i + 1 < values.size()) continue;
    if (run.chainage_m[i] - last_m > longest_m) gaps.push_back({last_m, run.chainage_m[i]});
    last_m = run.chainage_m[i];
  }
  return gaps;
}

}  // namespace railrisk
