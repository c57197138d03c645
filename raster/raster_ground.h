#pragma once

#include <string>

#include "railrisk/io/input.h"
#include "railrisk/network/polygons/ground.h"
#include "railrisk/raster/cell_grid.h"

namespace railrisk {

/// By `--crs`, else the declared CRS, else degrees, with a finding. Throws Error if the grid does not fit.
Ground raster_ground(const std::string& name, const Input& input, const std::string& label,
                     const Crs& declared, const CellGrid& grid, Findings& findings);

}  // namespace railrisk
