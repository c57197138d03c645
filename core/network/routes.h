#pragma once

#include <vector>

#include "railrisk/base/feedback.h"
#include "railrisk/network/edge_index.h"

namespace railrisk {

/// A track as a part of a route.
struct Leg {
  std::size_t route = 0;
  std::size_t track = 0;
  double start_m = 0;  ///< Along the route.
  double length_m = 0;
  bool reversed = false;

  double to_route_m(double track_m) const { return start_m + (reversed ? length_m - track_m : track_m); }
  double to_track_m(double route_m) const {
    return reversed ? start_m + length_m - route_m : route_m - start_m;
  }
};

/// Tracks joined end to end, by the straightest way through each junction. Sources break a line at every
/// bridge and change of speed; curves and gradients must be measured across those breaks.
struct Route {
  std::vector<Leg> legs;

  double length_m() const { return legs.back().start_m + legs.back().length_m; }
};

/// The end of a track that branches off another.
struct Turnout {
  std::size_t track = 0;
  double at_m = 0;
};

struct Routes {
  std::vector<Route> routes;
  std::vector<Leg> leg_of_track;  ///< Each track is in one route; a repeated track is alone in its own.
  std::vector<Turnout> turnouts;
};

Routes find_routes(const std::vector<Track>& tracks, const EdgeIndex& index, Feedback& feedback);

}  // namespace railrisk
