#pragma once

#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "railrisk/base/geometry.h"

namespace railrisk {

using MultiPolygon = std::vector<Polygon>;

/// An upright rectangle. It is empty until a point is added.
struct Bounds {
  double west = std::numeric_limits<double>::infinity();
  double south = std::numeric_limits<double>::infinity();
  double east = -std::numeric_limits<double>::infinity();
  double north = -std::numeric_limits<double>::infinity();

  bool empty() const { return west > east; }
  double width() const { return east - west; }
  double height() const { return north - south; }
  bool contains(Point p) const { return p.x >= west && p.x <= east && p.y >= south && p.y <= north; }
  bool contains(const Bounds& other) const {
    return other.west >= west && other.east <= east && other.south >= south && other.north <= north;
  }
  bool meets(const Bounds& other) const {
    return other.west <= east && other.east >= west && other.south <= north && other.north >= south;
  }
  Bounds grown(double by) const { return {west - by, south - by, east + by, north + by}; }
  Bounds moved_east(double by) const { return {west + by, south, east + by, north}; }
  Line ring() const { return {{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}; }

  /// These pass over points that are not finite.
  void add(Point point);
  void add(std::span<const Point> points);
  void add(const MultiPolygon& shape);
};

template <class Points>
Bounds bounds_of(const Points& points) {
  Bounds bounds;
  bounds.add(points);
  return bounds;
}

inline Point point_between(Point a, Point b, double share) {
  return {a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

/// The shares of the way from a to b between which that edge is within the bounds.
std::optional<std::pair<double, double>> part_within(Point a, Point b, const Bounds& bounds);

/// The ring with what lies outside the bounds laid on their rim. It may then touch itself, which does no harm
/// to its area. Empty if nothing is left.
Line clipped_ring(const Line& ring, const Bounds& bounds);

/// In square units of the coordinates; positive if the ring runs anticlockwise.
double signed_plane_area(const Line& ring);
double plane_area(const MultiPolygon& shape);

/// With vertices added so that edges are no longer than `step`.
Line densified(const Line& ring, double step);

}  // namespace railrisk
