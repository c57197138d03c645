#pragma once

// Longitudes repeat every 360°, and data comes in -180..180, in 0..360 and unwrapped across either seam.
#include <cmath>
#include <string>

#include "railrisk/network/polygons/shapes.h"

namespace railrisk {

/// Calls `visit(shift)`, from west to east, for each whole number of turns that moves the longitudes from
/// `west` to `east` onto the target.
template <class Visit>
void for_each_turn(double west, double east, const Bounds& target, const Visit& visit) {
  constexpr double farthest = 3600;  // What lies beyond is no longitude.
  if (!(west >= -farthest && east <= farthest && target.west >= -farthest && target.east <= farthest)) return;
  if (target.empty() || west > east) return;
  for (int turns = static_cast<int>(std::ceil((target.west - east) / 360)); west + 360 * turns <= target.east;
       ++turns)
    visit(360.0 * turns);
}

/// A valid shape in degrees, cut at 180° and moved to lie within -180..180.
MultiPolygon within_one_turn(const MultiPolygon& shape);

/// A polygon whose short edges were transformed to degrees, made whole across 180° and around a pole.
MultiPolygon whole_on_the_globe(const Polygon& polygon);

/// The longitudes and latitudes that a rectangle covers, as near as a net of points shows. It may run past
/// 180°, and is empty if no part of the rectangle is on the Earth.
Bounds lon_lat_extent(const Bounds& bounds, const Crs& crs, const Crs& degrees = Crs::wgs84());

/// With room for what the net of lon_lat_extent() may have missed.
Bounds with_margin(const Bounds& extent);

bool extents_meet(const Bounds& a, const Bounds& b);

/// "longitude -102.052 to -94.588, latitude 36.993 to 40.003"
std::string extent_in_words(const Bounds& extent);

}  // namespace railrisk
