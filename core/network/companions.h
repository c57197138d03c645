#pragma once

#include <functional>
#include <vector>

#include "railrisk/network/network.h"

namespace railrisk {

struct AdjacencyRule {
  double closest_m = 0;  ///< Nearer lines are the same track, drawn twice or just branching off.
  double farthest_m = 0;
  double max_angle_degrees = 0;
};

/// Where the perpendicular from a point of a track meets another line.
struct Sighting {
  double at_m = 0;
  double offset_m = 0;  ///< To the left.
  double other_m = 0;   ///< Along the other line.
};

/// A line that runs beside a track without a break. Between its sightings it is straight.
struct Companion {
  std::size_t track = 0;
  bool same_direction = true;
  std::vector<Sighting> sightings;  ///< In order along the track: the two ends of each straight piece.

  double from_m() const { return sightings.front().at_m; }
  double to_m() const { return sightings.back().at_m; }
  Sighting at(double m) const;
  /// Appends the distances along the track at which `member` passes `value`.
  void find_passes(double Sighting::*member, double value, std::vector<double>& out) const;
};

/// The lines that may have a lane within reach of one of the track's: near enough to parallel, and with both
/// or neither in a tunnel.
std::vector<Companion> find_companions(const Network& network, std::size_t track, const AdjacencyRule& rule);
/// The same among the tracks that `counts` accepts, in a tunnel or not.
std::vector<Companion> find_companions(const std::vector<Track>& tracks, const EdgeIndex& index,
                                       std::size_t track, const AdjacencyRule& rule,
                                       const std::function<bool(std::size_t other)>& counts);

}  // namespace railrisk
