#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "railrisk/base/geometry.h"
#include "railrisk/io/output/database.h"

namespace railrisk::output {

/// The id of the CRS in this GeoPackage, to which it is added if it is new. An unknown CRS is the
/// standard's "undefined Cartesian" one.
std::int32_t register_crs(Database& database, const Crs& crs);

/// A function from `crs` to WGS 84 longitude and latitude, for one thread. Empty if there is no such way.
std::function<std::optional<Point>(Point)> to_longitude_latitude(const Crs& crs);

}  // namespace railrisk::output
