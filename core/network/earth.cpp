#include "railrisk/network/earth.h"

#include <geodesic.h>

#include "railrisk/base/units.h"

namespace railrisk {

namespace {

constexpr double equator_radius_m = 6378137;
constexpr double flattening = 1 / 298.257223563;
constexpr double eccentricity_squared = flattening * (2 - flattening);

}  // namespace

Vec3 on_earth(Point lon_lat) {
  const double lon = lon_lat.x * radians_per_degree;
  const double lat = lon_lat.y * radians_per_degree;
  const double sin_lat = std::sin(lat);
  const double normal_m = equator_radius_m / std::sqrt(1 - eccentricity_squared * sin_lat * sin_lat);
  const double from_axis_m = normal_m * std::cos(lat);
  return {from_axis_m * std::cos(lon), from_axis_m * std::sin(lon),
          normal_m * (1 - eccentricity_squared) * sin_lat};
}

Vec3 up_at(Vec3 place) { return unit({place.x, place.y, place.z / (1 - eccentricity_squared)}); }

double geodesic_m(Point lon_lat_a, Point lon_lat_b) {
  static const geod_geodesic ellipsoid = [] {
    geod_geodesic made{};
    geod_init(&made, equator_radius_m, flattening);
    return made;
  }();
  double length_m = 0;
  geod_inverse(&ellipsoid, lon_lat_a.y, lon_lat_a.x, lon_lat_b.y, lon_lat_b.x, &length_m, nullptr, nullptr);
  return length_m;
}

void unwrap_longitudes(Line& line) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double step = line[i].x - line[i - 1].x;
    if (std::isfinite(step) && std::abs(step) > 180) line[i].x -= 360 * std::round(step / 360);
  }
}

}  // namespace railrisk
