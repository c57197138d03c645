#pragma once

#include <array>

#include "railrisk/network/polygons/shapes.h"

namespace railrisk {

/// Where a raster's cells lie. In cell coordinates, the cell in column 2 and row 0 reaches from (2, 0) to (3,
/// 1).
struct CellGrid {
  int columns = 0;
  int rows = 0;
  std::array<double, 6> placing{};  ///< GDAL's geotransform.

  /// In square units of the CRS; negative if the cell coordinates are mirrored, as they are with north up.
  double signed_cell_area() const { return placing[1] * placing[5] - placing[2] * placing[4]; }

  Point to_map(Point cell) const {
    return {placing[0] + cell.x * placing[1] + cell.y * placing[2],
            placing[3] + cell.x * placing[4] + cell.y * placing[5]};
  }

  Point to_cells(Point map) const {
    const double x = map.x - placing[0];
    const double y = map.y - placing[3];
    return {(x * placing[5] - y * placing[2]) / signed_cell_area(),
            (y * placing[1] - x * placing[4]) / signed_cell_area()};
  }

  Bounds in_cells() const { return {0, 0, static_cast<double>(columns), static_cast<double>(rows)}; }

  Bounds on_map() const {
    Bounds bounds;
    for (const Point corner : in_cells().ring()) bounds.add(to_map(corner));
    return bounds;
  }
};

}  // namespace railrisk
