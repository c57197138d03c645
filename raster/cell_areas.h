#pragma once

#include "railrisk/network/polygons/ground.h"
#include "railrisk/raster/cell_grid.h"

namespace railrisk {

/// The area of a raster's cells on the ellipsoid. It changes so slowly that it can be interpolated, to a few
/// millionths, between places 25 km apart.
class CellAreas {
 public:
  /// `window` is in cell coordinates.
  CellAreas(const CellGrid& grid, const Ground& ground, const Bounds& window);

  /// For a whole cell centred on this point, in cell coordinates.
  double m2_at(Point cell) const;
  /// Along this many cells of a row, the area changes evenly.
  int even_run() const;

 private:
  Bounds window_;
  int columns_;
  int rows_;
  std::vector<double> areas_m2_;  ///< At the (columns_ + 1) × (rows_ + 1) nodes.
};

}  // namespace railrisk
