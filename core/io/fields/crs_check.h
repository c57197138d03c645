#pragma once

#include <string>

#include "railrisk/base/geometry.h"

namespace railrisk {

/// A CRS, with what it takes to judge coordinates in it.
struct CheckedCrs {
  Crs crs;
  std::string name;
  bool geographic = false;
  double units_per_degree = 1;  ///< Along a meridian; roughly, for a projected CRS.

  static CheckedCrs wgs84() { return {Crs::wgs84(), "WGS 84", true}; }
  /// Longitudes may run from -180 to 180 or from 0 to 360.
  bool holds(Point point) const;
};

/// Unknown for an empty definition, and for a local grid that is tied to no place on earth. Throws
/// UsageError, which begins with `what`, for text that is no CRS.
CheckedCrs check_crs(const std::string& definition, const std::string& what);

}  // namespace railrisk
