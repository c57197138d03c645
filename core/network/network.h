#pragma once

#include <vector>

#include "railrisk/network/edge_index.h"
#include "railrisk/network/repeats.h"
#include "railrisk/network/routes.h"

namespace railrisk {

/// Measured tracks with what is needed to find one from another. It stays where it is made.
struct Network {
  Network(Crs tracks_crs, std::vector<Track> measured, Feedback& feedback)
      : crs(std::move(tracks_crs)),
        tracks(with_repeats(std::move(measured))),
        index(tracks),
        routes(find_routes(tracks, index, feedback)) {}

  const Crs crs;
  const std::vector<Track> tracks;
  const EdgeIndex index;
  const Routes routes;

 private:
  static std::vector<Track> with_repeats(std::vector<Track> measured) {
    mark_repeats(measured);
    return measured;
  }
};

}  // namespace railrisk
