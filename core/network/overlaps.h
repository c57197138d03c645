#pragma once

#include <vector>

#include "railrisk/network/network.h"

namespace railrisk {

/// A track that lies on part of an earlier one.
struct Overlap {
  std::size_t track = 0;
  std::size_t other = 0;
  double at_m = 0;  ///< A place on `track` within the overlap.
  double length_m = 0;
};

struct Overlaps {
  std::vector<Overlap> pairs;  ///< By track.
  double length_m = 0;         ///< By which the tracks together are longer than the ground that they cover.
};

/// Tracks that repeat another as a whole are not among them, nor are lines that only part at a turnout.
Overlaps find_overlaps(const Network& network, Feedback& feedback);

}  // namespace railrisk
