#pragma once

// Tracks are compared in Earth-centred space. Over a few hundred metres a straight line there is as long as
// the way along the ellipsoid, to a micrometre, and there is no projection to choose and no date line.
#include <cmath>

#include "railrisk/base/geometry.h"

namespace railrisk {

/// Metres from the centre of the WGS 84 ellipsoid, or a direction in that space.
struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;
};

inline Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vec3 operator*(Vec3 a, double k) { return {a.x * k, a.y * k, a.z * k}; }
inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec3 cross(Vec3 a, Vec3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double norm(Vec3 a) { return std::sqrt(dot(a, a)); }
inline double distance(Vec3 a, Vec3 b) { return norm(a - b); }
inline Vec3 unit(Vec3 a) { return a * (1 / norm(a)); }

Vec3 on_earth(Point lon_lat);
/// The unit normal of the ellipsoid.
Vec3 up_at(Vec3 place);
double geodesic_m(Point lon_lat_a, Point lon_lat_b);

/// Shifts longitudes by whole turns so that no edge goes the long way round the globe.
void unwrap_longitudes(Line& line);

}  // namespace railrisk
