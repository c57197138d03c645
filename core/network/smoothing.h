#pragma once

#include <cstddef>
#include <vector>

namespace railrisk {

/// A part of a track over which one state holds. States are only told apart, by their numbers.
struct Stretch {
  double from_m = 0;
  double to_m = 0;
  std::size_t state = 0;

  double length_m() const { return to_m - from_m; }
};

/// Covers the same ground with stretches of at least `min_length_m`, or with one if the track is shorter.
/// Each takes a state that holds somewhere inside it. Brief changes in a row are pooled, and the pool takes
/// its most common state, so that a junction does not vanish into the plain track on each side.
std::vector<Stretch> smooth(const std::vector<Stretch>& stretches, double min_length_m);

}  // namespace railrisk
