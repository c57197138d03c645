#pragma once

#include <gdal.h>

#include <memory>
#include <string>

#include "railrisk/io/input.h"

namespace railrisk {

/// What a raster is wanted for. Of a picture, the first band is chosen.
enum class RasterUse { Classes, Quantities, Picture };

struct ChosenBand {
  std::shared_ptr<void> dataset;
  GDALRasterBandH band = nullptr;
  std::string file;   ///< For GDAL; it may be in an archive.
  std::string label;  ///< For messages.
};

/// The band that `input.layer` names, as FILE:VARIABLE:BAND or any part of that, else the only one that fits.
/// Throws Error, listing the choices, if there is no such one. Call it in a GdalScope.
ChosenBand choose_band(const std::string& name, const Input& input, RasterUse use, Findings& findings);

}  // namespace railrisk
