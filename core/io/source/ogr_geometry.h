#pragma once

#include <cstddef>

#include "railrisk/base/geometry.h"

class OGRGeometry;
class OGRSpatialReference;

namespace railrisk {

/// The parts of any geometry, with curves made into lines and Z and M dropped.
Geometry flatten(const OGRGeometry& geometry);

std::size_t vertex_count(const Geometry& geometry);
void swap_axes(Geometry& geometry);

/// Empty for none, and for the stand-ins that a GeoPackage or MapInfo file has for none.
Crs crs_of(const OGRSpatialReference* reference);
/// Whether a layer with this reference delivers north before east.
bool delivers_north_first(const OGRSpatialReference* reference);

}  // namespace railrisk
