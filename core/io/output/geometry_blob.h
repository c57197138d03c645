#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include "railrisk/base/geometry.h"

namespace railrisk::output {

/// A bounding box, in the order in which a GeoPackage stores it. Starts empty.
template <class Number>
struct Box {
  Number min_x = std::numeric_limits<Number>::infinity();
  Number max_x = -std::numeric_limits<Number>::infinity();
  Number min_y = std::numeric_limits<Number>::infinity();
  Number max_y = -std::numeric_limits<Number>::infinity();

  bool empty() const { return min_x > max_x; }
  void include(const Box& other) {
    min_x = std::min(min_x, other.min_x);
    max_x = std::max(max_x, other.max_x);
    min_y = std::min(min_y, other.min_y);
    max_y = std::max(max_y, other.max_y);
  }
};

/// "POINT", "LINESTRING" or "MULTIPOLYGON".
const char* geometry_type_name(Shape shape);

/// Overwrites `blob` with the geometry in GeoPackage binary (OGC 12-128, clause 2.1.3), and returns its
/// bounds. Returns nothing if it has no part of this shape, or a coordinate that is not finite.
std::optional<Box<double>> encode_geometry(const Geometry& geometry, Shape shape, std::int32_t srs_id,
                                           std::string& blob);

}  // namespace railrisk::output
