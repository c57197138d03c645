#include "railrisk/network/polygons/longitudes.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/network/earth.h"
#include "railrisk/network/polygons/overlay.h"
#include "railrisk/network/transform.h"

namespace railrisk {

namespace {

constexpr Bounds one_turn{-180, -180, 180, 180};

MultiPolygon whole_ring(Line ring) {
  const Point start = ring.front();
  unwrap_longitudes(ring);
  if (std::abs(ring.back().x - start.x) > 180) {
    const Bounds bounds = bounds_of(ring);
    const double pole = std::copysign(90, bounds.south + bounds.north);
    ring.insert(ring.end(), {{ring.back().x, pole}, {start.x, pole}, start});
  }
  ring.back() = ring.front();
  return within_one_turn(repair_polygons({{ring}}).shape);
}

Line net_over(const Bounds& bounds) {
  constexpr int steps = 32;
  Line net;
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column)
      net.push_back(
          {bounds.west + bounds.width() * column / steps, bounds.south + bounds.height() * row / steps});
  }
  return net;
}

}  // namespace

MultiPolygon within_one_turn(const MultiPolygon& shape) {
  const Bounds bounds = bounds_of(shape);
  if (one_turn.contains(bounds)) return shape;
  MultiPolygon parts;
  for_each_turn(bounds.west, bounds.east, one_turn, [&](double shift) {
    MultiPolygon part = intersection_of(shape, {{one_turn.moved_east(-shift).ring()}});
    for (Polygon& polygon : part) {
      for (Line& ring : polygon) {
        for (Point& point : ring) point.x += shift;
      }
    }
    // Moving rounds the coordinates.
    for (Polygon& polygon : repair_polygons(part).shape) parts.push_back(std::move(polygon));
  });
  return union_of(parts);
}

MultiPolygon whole_on_the_globe(const Polygon& polygon) {
  MultiPolygon holes;
  for (std::size_t i = 1; i < polygon.size(); ++i) {
    for (Polygon& hole : whole_ring(polygon[i])) holes.push_back(std::move(hole));
  }
  return difference_of(whole_ring(polygon[0]), union_of(holes));
}

Bounds lon_lat_extent(const Bounds& bounds, const Crs& crs, const Crs& degrees) {
  if (bounds.empty() || crs == degrees) return bounds;
  Line net = net_over(bounds);
  Transform(crs, degrees).apply(net);
  const bool was_in_degrees = is_in_degrees(crs);
  const double middle = net[net.size() / 2].x;
  const Line before = net_over(bounds);
  for (std::size_t i = 0; i < net.size(); ++i) {
    const double near = was_in_degrees ? before[i].x : middle;
    if (std::isfinite(near)) net[i].x = near + std::remainder(net[i].x - near, 360);
  }
  Bounds extent = bounds_of(net);
  if (was_in_degrees || extent.width() <= 180) return extent;

  const Transform back(degrees, crs);
  const auto shows = [&](double pole) { return bounds.contains(back({0, pole})); };
  return {-180, shows(-90) ? -90 : extent.south, 180, shows(90) ? 90 : extent.north};
}

Bounds with_margin(const Bounds& extent) {
  const double across = 0.02 * extent.width() + 0.01;
  const double up = 0.02 * extent.height() + 0.01;
  if (extent.empty()) return extent;
  return {extent.west - across, extent.south - up, extent.east + across, extent.north + up};
}

bool extents_meet(const Bounds& a, const Bounds& b) {
  bool meet = false;
  for_each_turn(a.west, a.east, b, [&](double shift) { meet = meet || a.moved_east(shift).meets(b); });
  return meet;
}

std::string extent_in_words(const Bounds& extent) {
  if (extent.empty()) return "no place on the Earth";
  return fmt::format("longitude {:.3f} to {:.3f}, latitude {:.3f} to {:.3f}", extent.west, extent.east,
                     extent.south, extent.north);
}

}  // namespace railrisk
