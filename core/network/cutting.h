#pragma once

#include <vector>

#include "railrisk/network/steps.h"
#include "railrisk/network/track.h"
#include "railrisk/network/zone_map.h"

namespace railrisk {

/// The ends of a track's pieces, from 0 to its length exactly. Cuts less than 1 m apart, or from an end,
/// are one. A piece longer than `max_length_m` is divided evenly; 0 leaves it whole.
std::vector<double> piece_ends_m(double length_m, std::vector<double> cuts_m, double max_length_m);

/// Looks up a ZoneMap for lines and points of another CRS, from any thread. Without a map there is no zone.
class ZoneFinder {
 public:
  ZoneFinder(const ZoneMap* map, const Crs& crs);

  Steps<ZoneIndex> along(const MeasuredLine& line) const;
  ZoneIndex at(Point point) const;

 private:
  const ZoneMap* map_;
  Transform to_map_;
  bool map_in_degrees_;
};

}  // namespace railrisk
