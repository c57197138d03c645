#pragma once

#include <map>

#include "railrisk/base/feedback.h"
#include "railrisk/raster/tile_cache.h"

namespace railrisk {

/// The area of a shape on the ellipsoid, by the code of the cells beneath it.
struct CellCover {
  std::map<int, double> area_m2;
  bool complete = false;  ///< The shape lies wholly on the raster.
};

/// A cell that the outline cuts counts with exactly the part that is inside.
CellCover cover_cells(const MultiPolygon& shape, const RasterBand& band, const TileCache<int>& codes,
                      Feedback& feedback);

}  // namespace railrisk
