#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/io/input.h"
#include "railrisk/io/source/checksum.h"

namespace railrisk {

struct RasterFile {
  std::string path;    ///< For GDAL.
  std::string member;  ///< Its path within the archive or folder that the user gave; else empty.
};

/// The path itself if GDAL takes it for a raster, else the rasters in that archive or folder, sorted.
/// A VRT is among them only if it is the path itself. Throws Error.
std::vector<RasterFile> raster_files(const std::string& path);

/// A member of the folder or archive that raster_files() passes over for being a VRT.
std::optional<std::string> vrt_within(const std::string& path);

/// Throws Error, which begins with `label`, if the raster fails check_vrt() or has a VRT as a side-car.
void check_raster_file(const std::string& path, const std::string& label);

/// The files on disk from which a raster input is read; with `as_classes`, a legend beside it too.
std::vector<FileRead> files_behind_raster(const Input& input, bool as_classes);

/// The files that may be a raster's legend, the likeliest first. They need not exist.
std::vector<std::string> legends_beside(const std::string& raster);

/// Whether an input that may be a raster or polygons is a raster. Throws Error if it holds both and
/// `input.layer` does not choose.
bool is_raster(const std::string& name, const Input& input);

}  // namespace railrisk
