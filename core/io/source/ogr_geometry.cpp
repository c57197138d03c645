#include "railrisk/io/source/ogr_geometry.h"

#include <ogr_geometry.h>
#include <ogr_spatialref.h>

#include <array>
#include <memory>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

/// Chords of this angle are shorter than their arc by 3 mm a kilometre.
constexpr double arc_step_degrees = 0.5;

Line points_of(const OGRSimpleCurve& curve) {
  Line line(static_cast<std::size_t>(curve.getNumPoints()));
  if (!line.empty()) curve.getPoints(&line[0].x, sizeof(Point), &line[0].y, sizeof(Point));
  return line;
}

Polygon rings_of(const OGRPolygon& polygon) {
  Polygon rings;
  for (const OGRLinearRing* ring : polygon) {
    Line line = points_of(*ring);
    if (line.empty()) continue;
    if (line.front() != line.back()) line.push_back(line.front());
    rings.push_back(std::move(line));
  }
  return rings;
}

void add_parts(const OGRGeometry& geometry, Geometry& out) {
  if (geometry.IsEmpty()) return;
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (type == wkbPoint) {
    out.points.push_back({geometry.toPoint()->getX(), geometry.toPoint()->getY()});
  } else if (type == wkbLineString) {
    out.lines.push_back(points_of(*geometry.toSimpleCurve()));
  } else if (type == wkbPolygon || type == wkbTriangle) {
    out.polygons.push_back(rings_of(*geometry.toPolygon()));
  } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection)) {
    for (const OGRGeometry* part : *geometry.toGeometryCollection()) add_parts(*part, out);
  } else if (OGR_GT_IsSubClassOf(type, wkbPolyhedralSurface)) {
    for (const OGRPolygon* face : *geometry.toPolyhedralSurface()) add_parts(*face, out);
  } else {
    const std::unique_ptr<OGRGeometry> linear(geometry.getLinearGeometry(arc_step_degrees));
    if (linear && !linear->hasCurveGeometry()) add_parts(*linear, out);
  }
}

}  // namespace

Geometry flatten(const OGRGeometry& geometry) {
  Geometry parts;
  add_parts(geometry, parts);
  return parts;
}

std::size_t vertex_count(const Geometry& geometry) {
  std::size_t count = geometry.points.size();
  for (const Line& line : geometry.lines) count += line.size();
  for (const Polygon& polygon : geometry.polygons) {
    for (const Line& ring : polygon) count += ring.size();
  }
  return count;
}

void swap_axes(Geometry& geometry) {
  const auto swap_all = [](std::vector<Point>& points) {
    for (Point& point : points) std::swap(point.x, point.y);
  };
  swap_all(geometry.points);
  for (Line& line : geometry.lines) swap_all(line);
  for (Polygon& polygon : geometry.polygons) {
    for (Line& ring : polygon) swap_all(ring);
  }
}

Crs crs_of(const OGRSpatialReference* reference) {
  if (reference == nullptr || reference->IsEmpty() || reference->IsLocal()) return {};
  const char* name = reference->GetName();
  if (name != nullptr && lower(name).starts_with("undefined")) return {};
  char* wkt = nullptr;
  constexpr std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  const bool exported = reference->exportToWkt(&wkt, options.data()) == OGRERR_NONE;
  const std::unique_ptr<char, decltype(&VSIFree)> owner(wkt, VSIFree);
  return exported ? Crs{wkt} : Crs{};
}

bool delivers_north_first(const OGRSpatialReference* reference) {
  if (reference == nullptr || reference->GetAxisMappingStrategy() == OAMS_TRADITIONAL_GIS_ORDER) return false;
  OGRSpatialReference east_first(*reference);
  east_first.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const std::vector<int>& given = reference->GetDataAxisToSRSAxisMapping();
  const std::vector<int>& wanted = east_first.GetDataAxisToSRSAxisMapping();
  return given.size() >= 2 && wanted.size() >= 2 && given[0] == wanted[1];
}

}  // namespace railrisk
