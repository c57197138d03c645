#pragma once

#include <optional>

#include "railrisk/network/polygons/shapes.h"
#include "railrisk/network/transform.h"

namespace railrisk {

/// What the coordinates of a CRS measure on its ellipsoid. It may be used by many threads at once.
class Ground {
 public:
  /// Throws Error for a CRS that is not tied to the Earth.
  explicit Ground(Crs crs);

  const Crs& crs() const { return crs_; }
  bool in_degrees() const { return in_degrees_; }
  /// A distance in the units of the CRS, roughly: the scale of a projection is left out.
  double units(double metres) const { return metres / metres_per_unit_; }
  /// A point within this distance of a border, a millimetre, is on it.
  double tolerance() const { return units(0.001); }
  /// An edge of this length is as good as straight in any other CRS.
  double straight_step() const { return units(2000); }

  /// Edges are straight in the CRS, as a map draws them. Throws Error for a shape that is not on the Earth.
  double area_m2(const MultiPolygon& shape) const;
  /// The square metres in one square unit around each point; unknown off the Earth.
  std::vector<std::optional<double>> area_scales(std::span<const Point> points) const;
  /// In a straight line, so for points close together; unknown off the Earth.
  std::optional<double> distance_m(Point a, Point b) const;

 private:
  struct Datum {
    Crs geographic;
    double radians_per_unit = 0;
    double radius_m = 0;
    double eccentricity = 0;
  };

  void to_radians(std::span<Point> points) const;
  double ring_area_m2(const Line& ring) const;

  Crs crs_;
  bool in_degrees_;
  double metres_per_unit_ = 1;
  Datum datum_;
  std::optional<Transform> to_geographic_;
};

}  // namespace railrisk
