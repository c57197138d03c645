#pragma once

// Track geometry from the runs of a recording vehicle: aligning runs, cutting sections, quality indexes,
// degradation, and tests between classes of track.
// Guarantees: a channel with too few values in a section gives no index there. Indexes come from a run's own
// samples, not from interpolated ones.
// Does not handle: an error in the earliest run's chainage. Runs are aligned with each other only.

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

enum class TrackChannel { Gauge, Twist, LevelLeft, LevelRight, AlignmentLeft, AlignmentRight };

inline constexpr std::array<std::string_view, 6> track_channel_names{
    "gauge", "twist", "level_left", "level_right", "alignment_left", "alignment_right"};

struct ChainageRange {
  double from_m = 0;
  double to_m = 0;

  double length_m() const { return to_m - from_m; }
};

/// One run of a track recording vehicle. It has two samples or more.
struct Recording {
  std::string name;
  std::vector<double> chainage_m;  ///< Rises strictly.
  /// Deviations from the design. Empty for a channel that was not recorded; NaN where a sample has no value.
  std::array<std::vector<double>, track_channel_names.size()> channels_mm;
  double step_m = 0;  ///< The usual distance between samples.

  const std::vector<double>& channel(TrackChannel which) const {
    return channels_mm[static_cast<std::size_t>(which)];
  }
  ChainageRange extent() const { return {chainage_m.front(), chainage_m.back()}; }
  /// The first sample at or after a chainage.
  std::size_t sample_at(double m) const;
  /// A longer distance between two values is a gap.
  double longest_step_m() const;
};

/// The upper middle of values, of which there is at least one.
double middle_value(std::vector<double> values);

/// Where a channel that was recorded has no values.
std::vector<ChainageRange> recording_gaps(const Recording& run, TrackChannel channel);

}  // namespace railrisk
