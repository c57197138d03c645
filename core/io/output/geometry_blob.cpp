#include "railrisk/io/output/geometry_blob.h"

#include <bit>
#include <cmath>
#include <span>
#include <stdexcept>

namespace railrisk::output {
namespace {

enum class WkbType : std::uint32_t { Point = 1, LineString = 2, Polygon = 3, MultiPolygon = 6 };

// Both formats take either byte order, so coordinates are copied as they lie in memory.
constexpr char byte_order = std::endian::native == std::endian::little ? 1 : 0;
constexpr char has_xy_envelope = 2;
static_assert(sizeof(Point) == 2 * sizeof(double) && sizeof(Box<double>) == 4 * sizeof(double));

template <class T>
void put(std::string& blob, const T& value) {
  blob.append(reinterpret_cast<const char*>(&value), sizeof value);
}

void put_type(std::string& blob, WkbType type) {
  blob += byte_order;
  put(blob, type);
}

void put_count(std::string& blob, std::size_t count) { put(blob, static_cast<std::uint32_t>(count)); }

void put_line(std::string& blob, const Line& line) {
  put_count(blob, line.size());
  if (!line.empty()) blob.append(reinterpret_cast<const char*>(line.data()), line.size() * sizeof(Point));
}

void put_polygons(std::string& blob, const std::vector<Polygon>& polygons) {
  put_type(blob, WkbType::MultiPolygon);
  put_count(blob, polygons.size());
  for (const Polygon& polygon : polygons) {
    put_type(blob, WkbType::Polygon);
    put_count(blob, polygon.size());
    for (const Line& ring : polygon) put_line(blob, ring);
  }
}

std::optional<Box<double>> bounds_of(const Geometry& geometry, Shape shape) {
  Box<double> box;
  bool finite = true;
  const auto include = [&](std::span<const Point> points) {
    for (const Point& point : points) {
      finite = finite && std::isfinite(point.x) && std::isfinite(point.y);
      box.include({point.x, point.x, point.y, point.y});
    }
  };
  if (shape == Shape::Points) {
    include(geometry.points);
  } else if (shape == Shape::Lines) {
    for (const Line& line : geometry.lines) include(line);
  } else {
    for (const Polygon& polygon : geometry.polygons) {
      for (const Line& ring : polygon) include(ring);
    }
  }
  if (!finite || box.empty()) return std::nullopt;
  return box;
}

}  // namespace

const char* geometry_type_name(Shape shape) {
  return shape == Shape::Points ? "POINT" : shape == Shape::Lines ? "LINESTRING" : "MULTIPOLYGON";
}

std::optional<Box<double>> encode_geometry(const Geometry& geometry, Shape shape, std::int32_t srs_id,
                                           std::string& blob) {
  if ((shape == Shape::Points && geometry.points.size() > 1) ||
      (shape == Shape::Lines && geometry.lines.size() > 1)) {
    throw std::logic_error("a point or line of a result has several parts");
  }
  const std::optional<Box<double>> box = bounds_of(geometry, shape);
  if (!box) return std::nullopt;

  const bool is_point = shape == Shape::Points;
  blob.assign({'G', 'P', 0, static_cast<char>(is_point ? byte_order : byte_order | has_xy_envelope)});
  put(blob, srs_id);
  if (is_point) {
    put_type(blob, WkbType::Point);
    put(blob, geometry.points[0]);
    return box;
  }
  put(blob, *box);
  if (shape == Shape::Lines) {
    put_type(blob, WkbType::LineString);
    put_line(blob, geometry.lines[0]);
  } else {
    put_polygons(blob, geometry.polygons);
  }
  return box;
}

}  // namespace railrisk::output
