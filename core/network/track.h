#pragma once

#include <optional>

#include "railrisk/network/measured_line.h"

namespace railrisk {

/// Ends closer than this meet, and cuts closer than this are one cut.
inline constexpr double same_place_m = 1;

/// One part of one input feature.
struct Track {
  MeasuredLine line;
  std::size_t row = 0;  ///< Of the input.
  double start_m = 0;   ///< The length of the feature's earlier parts.
  /// A centre line stands for several tracks, its lanes, counted from its left.
  int lanes = 1;
  double lane_spacing_m = 0;
  bool main = true;
  bool yard = false;  ///< Or industrial.
  bool bridge = false;
  bool tunnel = false;
  std::optional<std::size_t> repeats;  ///< The earlier track that has the same vertices.

  /// To the left of the line.
  double lane_offset_m(int lane) const { return ((lanes - 1) / 2.0 - lane) * lane_spacing_m; }
  double half_width_m() const { return lane_offset_m(0); }
};

}  // namespace railrisk
