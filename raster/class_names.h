#pragma once

#include "railrisk/raster/legend.h"
#include "railrisk/raster/raster_band.h"

namespace railrisk {

struct ClassNames {
  Legend legend;       ///< Empty if the values have no names.
  std::string source;  ///< In words: "its categories".
};

/// Throws Error.
ClassNames read_legend_file(const std::string& path);

/// From the first that has any: the raster's categories, its attribute table, its NetCDF flags, its metadata,
/// a legend file beside it. If `column` is not empty, from that column of the attribute table, or else it
/// throws Error.
ClassNames find_class_names(const std::string& input, const RasterBand& band, const std::string& column,
                            Findings& findings);

}  // namespace railrisk
