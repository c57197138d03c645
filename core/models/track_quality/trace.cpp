#include "railrisk/models/track_quality/trace.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace railrisk {

namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
// Positions to each side.
constexpr std::size_t noise_reach = 2;
constexpr std::size_t peak_reach = 8;
constexpr std::size_t long_wave_reach = 50;

std::vector<double> evenly_spaced(const Recording& run, const std::vector<double>& values) {
  const std::vector<double>& at_m = run.chainage_m;
  const double longest_m = run.longest_step_m();
  std::vector<double> even(static_cast<std::size_t>(run.extent().length_m() / ChannelTrace::step_m) + 1,
                           no_value);
  std::size_t position = 0;
  std::size_t last = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (std::isnan(values[i])) continue;
    const double span_m = at_m[i] - at_m[last];
    for (; position < even.size(); ++position) {
      const double m = at_m.front() + static_cast<double>(position) * ChannelTrace::step_m;
      if (m > at_m[i]) break;
      if (span_m <= longest_m)
        even[position] = values[last] + (values[i] - values[last]) * (m - at_m[last]) / span_m;
    }
    last = i;
  }
  return even;
}

std::vector<double> moving_mean(const std::vector<double>& values, std::size_t reach) {
  std::vector<double> means(values.size(), no_value);
  double sum = 0;
  int count = 0;
  const auto add = [&](std::size_t i, int sign) {
    if (i >= values.size() || std::isnan(values[i])) return;
    sum += sign * values[i];
    count += sign;
  };
  for (std::size_t i = 0; i < reach; ++i) add(i, 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    add(i + reach, 1);
    if (i > reach) add(i - reach - 1, -1);
    if (!std::isnan(values[i])) means[i] = sum / count;
  }
  return means;
}

}  // namespace

ChannelTrace::ChannelTrace(const Recording& run, TrackChannel channel)
    : start_m_(run.chainage_m.front()),
      values_(moving_mean(evenly_spaced(run, run.channel(channel)), noise_reach)) {
  const std::vector<double> long_waves = moving_mean(values_, long_wave_reach);
  for (std::size_t i = 0; i < values_.size(); ++i) values_[i] -= long_waves[i];
}

double ChannelTrace::value_at(double chainage_m) const {
  const double position = std::round((chainage_m - start_m_) / step_m);
  return position >= 0 && position < static_cast<double>(values_.size())
             ? values_[static_cast<std::size_t>(position)]
             : no_value;
}

std::vector<std::size_t> ChannelTrace::peaks(double min_mm) const {
  std::vector<std::size_t> found;
  for (std::size_t i = peak_reach; i + peak_reach < values_.size(); ++i) {
    const double size = std::abs(values_[i]);
    const double sign = values_[i] < 0 ? -1 : 1;
    bool highest = size >= min_mm;
    for (std::size_t d = 1; highest && d <= peak_reach; ++d)
      highest = sign * values_[i - d] < size && sign * values_[i + d] <= size;
    if (highest) found.push_back(i);
  }
  return found;
}

}  // namespace railrisk
