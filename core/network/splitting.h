#pragma once

#include <memory>
#include <vector>

#include "railrisk/network/network.h"

namespace railrisk {

/// The same place on the track that this one repeats, or on itself.
Approach on_original(const Network& network, std::size_t track, double m);

/// The place on a route. That of a repeated track is on its original's route.
struct RoutePlace {
  std::size_t route = 0;
  double m = 0;
};

RoutePlace route_place(const Network& network, std::size_t track, double m);

/// A part of a track that becomes a track of its own. It begins where the one before it ends.
struct TrackPart {
  double to_m = 0;
  int lanes = 1;
};

/// The same network with its tracks divided. Routes, and distances along them and along features, stay.
struct SplitNetwork {
  std::unique_ptr<const Network> network;
  std::vector<std::size_t> first_part;  ///< For each whole track, and one more for the end.

  /// A place on a whole track as a place on its part.
  Approach moved(Approach place) const;
};

/// `parts` has at least one for each track, the last ending at its length.
SplitNetwork split_network(const Network& whole, const std::vector<std::vector<TrackPart>>& parts);

}  // namespace railrisk
