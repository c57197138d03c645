#pragma once

#include <optional>
#include <string>

#include "railrisk/raster/picture/classify.h"

namespace railrisk {

/// Where the cells of a class raster lie on the Earth.
struct ZonePlacing {
  CellGrid grid;
  Crs crs;
};

/// Writes a GeoTIFF that holds the zones' colours and names, and beside it the `.aux.xml` in which other
/// programs look for the names. Writes all or nothing. Throws Error.
void write_zone_geotiff(const std::string& path, const ZonePicture& zones, const ColourLegend& legend,
                        const std::optional<ZonePlacing>& placing, const Feedback& feedback);

}  // namespace railrisk
