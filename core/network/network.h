#pragma once

// The geometry of tracks: their lengths, routes, neighbours, curves and grades, and where to cut them.
// Guarantees: lengths and distances are metres on the ellipsoid, whatever the input's CRS, also across the
// date line. A line that repeats an earlier one is marked.
// Does not handle: files, track attributes or risk. Zones and elevation come through ZoneMap and Elevation.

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

  /// For tracks whose repeats and routes are known.
  Network(Crs tracks_crs, std::vector<Track> marked, Routes known)
      : crs(std::move(tracks_crs)), tracks(std::move(marked)), index(tracks), routes(std::move(known)) {}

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
