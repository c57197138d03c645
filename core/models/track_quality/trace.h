#pragma once

#include <vector>

#include "railrisk/models/track_quality/recording.h"

namespace railrisk {

/// The shape of one channel, by which runs are matched: evenly spaced, without its noise and its long waves.
class ChannelTrace {
 public:
  static constexpr double step_m = 0.25;

  /// The channel must have been recorded.
  ChannelTrace(const Recording& run, TrackChannel channel);

  /// NaN in a gap.
  const std::vector<double>& values() const { return values_; }
  double chainage_at(double position) const { return start_m_ + position * step_m; }
  /// Of the nearest position; NaN outside the run.
  double value_at(double chainage_m) const;
  /// The crests and troughs of at least this size that nothing within 2 m surpasses, in order.
  std::vector<std::size_t> peaks(double min_mm) const;

 private:
  double start_m_;
  std::vector<double> values_;
};

}  // namespace railrisk
