#include "railrisk/network/polygons/ground.h"

#include <fmt/format.h>
#include <proj.h>

#include <cmath>
#include <memory>
#include <numbers>

#include "railrisk/base/error.h"
#include "railrisk/network/earth.h"

namespace railrisk {

namespace {

constexpr double wgs84_radius_m = 6378137;
constexpr double wgs84_polar_radius_m = 6356752.314245179;
constexpr double turn = 2 * std::numbers::pi;

using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;

Object own(PJ* object) { return {object, proj_destroy}; }

Object horizontal_part(PJ_CONTEXT* context, Object crs) {
  const PJ_TYPE type = crs ? proj_get_type(crs.get()) : PJ_TYPE_UNKNOWN;
  if (type == PJ_TYPE_COMPOUND_CRS)
    return horizontal_part(context, own(proj_crs_get_sub_crs(context, crs.get(), 0)));
  if (type == PJ_TYPE_BOUND_CRS)
    return horizontal_part(context, own(proj_get_source_crs(context, crs.get())));
  return crs;
}

struct AxisUnit {
  double size = 1;  ///< In metres or radians.
  bool angular = false;
};

AxisUnit axis_unit(PJ_CONTEXT* context, const Object& crs) {
  const Object axes = own(proj_crs_get_coordinate_system(context, crs.get()));
  AxisUnit unit;
  if (!axes) return unit;
  proj_cs_get_axis_info(context, axes.get(), 0, nullptr, nullptr, nullptr, &unit.size, nullptr, nullptr,
                        nullptr);
  unit.angular = proj_cs_get_type(context, axes.get()) == PJ_CS_TYPE_ELLIPSOIDAL;
  return unit;
}

/// The area between the equator and a latitude, for each radian of longitude, on an ellipsoid of radius 1.
/// Snyder, Map Projections: A Working Manual, equation 3-12.
double belt_area(double latitude, double eccentricity) {
  const double e_sin = eccentricity * std::sin(latitude);
  return (1 - eccentricity * eccentricity) * (e_sin / (1 - e_sin * e_sin) + std::atanh(e_sin)) /
         (2 * eccentricity);
}

/// On an ellipsoid of radius 1.
Vec3 in_space(Point radians, double eccentricity) {
  const double sine = std::sin(radians.y);
  const double normal = 1 / std::sqrt(1 - eccentricity * eccentricity * sine * sine);
  const double from_axis = normal * std::cos(radians.y);
  return {from_axis * std::cos(radians.x), from_axis * std::sin(radians.x),
          normal * (1 - eccentricity * eccentricity) * sine};
}

std::optional<double> if_finite(double value) {
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

}  // namespace

Ground::Ground(Crs crs) : crs_(std::move(crs)), in_degrees_(is_in_degrees(crs_)) {
  const std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> owner(proj_context_create(),
                                                                           proj_context_destroy);
  PJ_CONTEXT* context = owner.get();
  proj_log_level(context, PJ_LOG_NONE);
  const Object own_crs = horizontal_part(context, own(proj_create(context, crs_.definition.c_str())));
  const Object geographic = own(own_crs ? proj_crs_get_geodetic_crs(context, own_crs.get()) : nullptr);
  const char* wkt = geographic ? proj_as_wkt(context, geographic.get(), PJ_WKT2_2019, nullptr) : nullptr;
  if (!wkt || !axis_unit(context, geographic).angular)
    throw Error(fmt::format("The coordinate system '{:.80}' is no map of the Earth.", crs_.definition));

  double radius_m = 0;
  double polar_radius_m = 0;
  proj_ellipsoid_get_parameters(context, own(proj_get_ellipsoid(context, geographic.get())).get(), &radius_m,
                                &polar_radius_m, nullptr, nullptr);
  // A sphere only simplifies a projection's formulas: its latitudes are those of the real Earth.
  if (polar_radius_m >= radius_m) {
    radius_m = wgs84_radius_m;
    polar_radius_m = wgs84_polar_radius_m;
  }
  datum_ = {.geographic = {wkt},
            .radians_per_unit = axis_unit(context, geographic).size,
            .radius_m = radius_m,
            .eccentricity = std::sqrt(1 - std::pow(polar_radius_m / radius_m, 2))};
  const AxisUnit unit = axis_unit(context, own_crs);
  metres_per_unit_ = unit.angular ? unit.size * radius_m : unit.size;
  // Staying on the datum avoids the steps between the regional shifts that lead to WGS 84.
  if (!unit.angular) to_geographic_.emplace(crs_, datum_.geographic);
}

void Ground::to_radians(std::span<Point> points) const {
  if (to_geographic_) to_geographic_->apply(points);
  for (Point& point : points) point = {point.x * datum_.radians_per_unit, point.y * datum_.radians_per_unit};
}

double Ground::ring_area_m2(const Line& ring) const {
  Line points = densified(ring, straight_step());
  to_radians(points);
  const double first = belt_area(points[0].y, datum_.eccentricity);
  double area = 0;
  double winding = 0;
  double before = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double east = std::remainder(points[i].x - points[i - 1].x, turn);
    const double belt = belt_area(points[i].y, datum_.eccentricity) - first;
    area += east * (before + belt) / 2;
    winding += east;
    before = belt;
  }
  if (std::abs(winding) > turn / 2) {  // It encloses a pole: take the smaller side.
    const double to_equator = area + winding * first;
    area = turn * belt_area(turn / 4, datum_.eccentricity) - std::abs(to_equator);
  }
  if (!std::isfinite(area)) throw Error("It reaches beyond the part of the Earth that its projection shows.");
  return std::abs(area) * datum_.radius_m * datum_.radius_m;
}

double Ground::area_m2(const MultiPolygon& shape) const {
  double area = 0;
  for (const Polygon& polygon : shape) {
    for (std::size_t i = 0; i < polygon.size(); ++i) area += (i == 0 ? 1 : -1) * ring_area_m2(polygon[i]);
  }
  return area;
}

std::vector<std::optional<double>> Ground::area_scales(std::span<const Point> points) const {
  const double step = units(250);
  Line crosses;
  for (const Point p : points)
    crosses.insert(crosses.end(),
                   {{p.x - step, p.y}, {p.x + step, p.y}, {p.x, p.y - step}, {p.x, p.y + step}});
  to_radians(crosses);
  const auto arm = [&](std::size_t i) {
    return (in_space(crosses[i + 1], datum_.eccentricity) - in_space(crosses[i], datum_.eccentricity)) *
           (datum_.radius_m / (2 * step));
  };
  std::vector<std::optional<double>> scales;
  for (std::size_t i = 0; i < crosses.size(); i += 4)
    scales.push_back(if_finite(norm(cross(arm(i), arm(i + 2)))));
  return scales;
}

std::optional<double> Ground::distance_m(Point a, Point b) const {
  Line ends{a, b};
  to_radians(ends);
  return if_finite(datum_.radius_m *
                   distance(in_space(ends[0], datum_.eccentricity), in_space(ends[1], datum_.eccentricity)));
}

}  // namespace railrisk
