#pragma once

#include <gdal.h>
#include <ogr_srs_api.h>

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "railrisk/io/gdal_scope.h"

namespace railrisk {

/// A GeoTIFF for a test. Every band gets the same values.
struct MadeRaster {
  int columns = 1;
  std::vector<double> values;
  std::array<double, 6> placing{0, 10, 0, 10, 0, -10};
  std::string crs = "EPSG:5070";
  GDALDataType type = GDT_Int16;
  int bands = 1;
  std::function<void(GDALRasterBandH)> finish = [](GDALRasterBandH) {};

  std::string write(const std::string& path) {
    const GdalScope scope;
    const int rows = static_cast<int>(values.size()) / columns;
    GDALDatasetH dataset =
        GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), columns, rows, bands, type, nullptr);
    GDALSetGeoTransform(dataset, placing.data());
    OGRSpatialReferenceH reference = OSRNewSpatialReference(nullptr);
    if (!crs.empty() && OSRSetFromUserInput(reference, crs.c_str()) == OGRERR_NONE)
      GDALSetSpatialRef(dataset, reference);
    OSRRelease(reference);
    finish(GDALGetRasterBand(dataset, 1));
    bool written = true;
    for (int band = 1; band <= bands; ++band) {
      written &= GDALRasterIO(GDALGetRasterBand(dataset, band), GF_Write, 0, 0, columns, rows, values.data(),
                              columns, rows, GDT_Float64, 0, 0) == CE_None;
    }
    GDALClose(dataset);
    return written ? path : "";
  }
};

}  // namespace railrisk
