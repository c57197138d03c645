#pragma once

#include <string>

#include "railrisk/io/source/read_context.h"

class OGRLayer;

/// The formats that need more care than GDAL's defaults give them. Each reader throws Error or Cancelled.
namespace railrisk {

/// Throws Error if a .dbf file is there and does not match the .shp.
void check_shapefile(OGRLayer& layer, const std::string& path, const ReadContext& context);
/// Throws Error for the faults of a file that GDAL passes over: those above, and a partial download.
void verify_source_file(const std::string& path, const ReadContext& context);

/// Checks that the .dbf matches the .shp, and decodes its text.
VectorLayer read_shapefile(OGRLayer& layer, const std::string& path, const ReadContext& context);

/// A sheet of an XLSX, XLS or ODS file that was opened in a ReadScope. A column of numbers is numeric.
VectorLayer read_sheet(OGRLayer& sheet, const std::string& path, const ReadContext& context);

/// Makes a table's first column of WKT, if it has one, into its geometry.
void take_wkt_geometry(VectorLayer& table, const ReadContext& context);

}  // namespace railrisk
