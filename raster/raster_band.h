#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "railrisk/network/polygons/ground.h"
#include "railrisk/raster/cell_grid.h"
#include "railrisk/raster/raster_choice.h"

namespace railrisk {

/// Rasters are read in square tiles with this many cells along a side.
inline constexpr int tile_side = 256;

/// Throws Error if the raster has no place, or an impossible place or size.
CellGrid read_cell_grid(const ChosenBand& chosen);

/// Unknown for none, and for one that is not tied to the Earth.
Crs crs_of_reference(OGRSpatialReferenceH reference);

/// One band of a raster file, and its place on the Earth. It may be read by many threads at once.
class RasterBand {
 public:
  /// `name` is the input's, as in `--crs NAME=EPSG:n`. Throws Error.
  RasterBand(const std::string& name, const Input& input, RasterUse use, Findings& findings);

  const std::string& label() const { return chosen_.label; }
  /// For reading metadata, before the threads start.
  const ChosenBand& source() const { return chosen_; }
  const CellGrid& grid() const { return grid_; }
  const Ground& ground() const { return ground_; }
  /// What a stored value stands for, by the band's scale and offset.
  double scaled(double stored) const { return stored * scale_ + offset_; }
  /// Which usual code for missing data (nodata_codes.h) a scaled value was stored as, if any.
  std::optional<int> undeclared_code(double value) const;

  /// The scaled values of a tile, row by row: NaN where there is no data and beyond the rim. Throws Error.
  std::vector<double> read_tile(int tile_column, int tile_row) const;

 private:
  ChosenBand chosen_;
  CellGrid grid_;
  Ground ground_;
  double scale_ = 1;
  double offset_ = 0;
  std::optional<double> no_data_;
  std::vector<std::pair<double, double>> no_data_ranges_;
  bool signed_bytes_ = false;
  bool masked_ = false;
  mutable std::mutex mutex_;
  mutable std::int64_t cached_bytes_ = 0;  ///< What our reading has added to GDAL's block cache.
};

}  // namespace railrisk
