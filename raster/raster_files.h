#pragma once

#include <string>
#include <vector>

#include "railrisk/io/input.h"

namespace railrisk {

struct RasterFile {
  std::string path;    ///< For GDAL.
  std::string member;  ///< Its path within the archive or folder that the user gave; else empty.
};

/// The path itself if GDAL takes it for a raster, else the rasters in that archive or folder, sorted.
std::vector<RasterFile> raster_files(const std::string& path);

/// Whether an input that may be a raster or polygons is a raster. Throws Error if it holds both and
/// `input.layer` does not choose.
bool is_raster(const std::string& name, const Input& input);

}  // namespace railrisk
