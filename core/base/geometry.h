#pragma once

#include <compare>
#include <string>
#include <vector>

namespace railrisk {

/// x is east or longitude and y is north or latitude, whatever the official axis order of the CRS.
struct Point {
  double x = 0;
  double y = 0;
  auto operator<=>(const Point&) const = default;
};

using Line = std::vector<Point>;

/// Closed rings: the shell, then the holes.
using Polygon = std::vector<Line>;

enum class Shape { None, Points, Lines, Polygons };

/// The parts of one feature, flat and in two dimensions. A null geometry has none.
struct Geometry {
  std::vector<Point> points;
  std::vector<Line> lines;
  std::vector<Polygon> polygons;

  bool empty() const { return points.empty() && lines.empty() && polygons.empty(); }
};

/// A coordinate reference system, as WKT or an authority code such as "EPSG:4326". Empty if unknown.
struct Crs {
  std::string definition;

  static Crs wgs84() { return {"EPSG:4326"}; }
  bool known() const { return !definition.empty(); }
  bool operator==(const Crs&) const = default;
};

}  // namespace railrisk
