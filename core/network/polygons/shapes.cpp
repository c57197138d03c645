#include "railrisk/network/polygons/shapes.h"

#include <algorithm>
#include <cmath>

namespace railrisk {

namespace {

/// Sutherland and Hodgman's clipping to one side: keeps where `sign` × (coordinate − limit) is not negative.
Line clipped_to_side(const Line& ring, double Point::*axis, double limit, double sign) {
  const auto inside = [&](Point p) { return sign * (p.*axis - limit) >= 0; };
  Line result;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const Point a = ring[i - 1];
    const Point b = ring[i];
    if (inside(a) != inside(b)) {
      Point crossing = point_between(a, b, (limit - a.*axis) / (b.*axis - a.*axis));
      crossing.*axis = limit;
      result.push_back(crossing);
    }
    if (inside(b)) result.push_back(b);
  }
  if (!result.empty()) result.push_back(result.front());
  return result;
}

}  // namespace

void Bounds::add(Point point) {
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) return;
  *this = {std::min(west, point.x), std::min(south, point.y), std::max(east, point.x),
           std::max(north, point.y)};
}

void Bounds::add(std::span<const Point> points) {
  for (const Point point : points) add(point);
}

void Bounds::add(const MultiPolygon& shape) {
  for (const Polygon& polygon : shape) {
    for (const Line& ring : polygon) add(ring);
  }
}

std::optional<std::pair<double, double>> part_within(Point a, Point b, const Bounds& bounds) {
  double from = 0;
  double to = 1;
  const auto narrow = [&](double start, double change, double low, double high) {
    if (change == 0) return start >= low && start <= high;
    const double at_low = (low - start) / change;
    const double at_high = (high - start) / change;
    from = std::max(from, std::min(at_low, at_high));
    to = std::min(to, std::max(at_low, at_high));
    return from <= to;
  };
  if (bounds.contains(a) && bounds.contains(b)) return std::pair(from, to);
  if (bounds.empty() || !narrow(a.x, b.x - a.x, bounds.west, bounds.east) ||
      !narrow(a.y, b.y - a.y, bounds.south, bounds.north))
    return std::nullopt;
  return std::pair(from, to);
}

Line clipped_ring(const Line& ring, const Bounds& bounds) {
  if (bounds.contains(bounds_of(ring))) return ring;
  Line result = clipped_to_side(ring, &Point::x, bounds.west, 1);
  result = clipped_to_side(result, &Point::x, bounds.east, -1);
  result = clipped_to_side(result, &Point::y, bounds.south, 1);
  return clipped_to_side(result, &Point::y, bounds.north, -1);
}

double signed_plane_area(const Line& ring) {
  double twice = 0;
  for (std::size_t i = 1; i < ring.size(); ++i)
    twice += (ring[i - 1].x - ring[i].x) * ((ring[i - 1].y - ring[0].y) + (ring[i].y - ring[0].y));
  return twice / 2;
}

double plane_area(const MultiPolygon& shape) {
  double area = 0;
  for (const Polygon& polygon : shape) {
    for (std::size_t i = 0; i < polygon.size(); ++i)
      area += (i == 0 ? 1 : -1) * std::abs(signed_plane_area(polygon[i]));
  }
  return area;
}

Line densified(const Line& ring, double step) {
  constexpr double most_parts = 25'000;  // Only an edge longer than the equator needs more.
  Line result;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    if (i > 0) {
      const double length = std::hypot(ring[i].x - ring[i - 1].x, ring[i].y - ring[i - 1].y);
      const int parts = static_cast<int>(std::fmin(std::ceil(length / step), most_parts));
      for (int part = 1; part < parts; ++part)
        result.push_back(point_between(ring[i - 1], ring[i], static_cast<double>(part) / parts));
    }
    result.push_back(ring[i]);
  }
  return result;
}

}  // namespace railrisk
