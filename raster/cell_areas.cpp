#include "railrisk/raster/cell_areas.h"

#include <algorithm>
#include <cmath>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

int steps_over(double units, const Ground& ground) {
  return static_cast<int>(std::clamp(std::ceil(units / ground.units(25'000)), 1.0, 400.0));
}

}  // namespace

CellAreas::CellAreas(const CellGrid& grid, const Ground& ground, const Bounds& window)
    : window_(window),
      columns_(steps_over(window.width() * std::hypot(grid.placing[1], grid.placing[4]), ground)),
      rows_(steps_over(window.height() * std::hypot(grid.placing[2], grid.placing[5]), ground)) {
  Line nodes;
  for (int row = 0; row <= rows_; ++row) {
    for (int column = 0; column <= columns_; ++column) {
      nodes.push_back(grid.to_map(
          {window.west + window.width() * column / columns_, window.south + window.height() * row / rows_}));
    }
  }
  const std::vector<std::optional<double>> scales = ground.area_scales(nodes);
  const auto first = std::ranges::find_if(scales, [](const auto& scale) { return scale.has_value(); });
  if (first == scales.end()) throw Error("The raster's cells are not on the Earth in its coordinate system.");
  // The corners of a world map are off the Earth. Only the cells on its outline feel what stands in for them.
  double scale = first->value_or(0);
  for (const std::optional<double>& known : scales) {
    scale = known.value_or(scale);
    areas_m2_.push_back(scale * std::abs(grid.signed_cell_area()));
  }
}

double CellAreas::m2_at(Point cell) const {
  const double x = std::clamp((cell.x - window_.west) / window_.width(), 0.0, 1.0) * columns_;
  const double y = std::clamp((cell.y - window_.south) / window_.height(), 0.0, 1.0) * rows_;
  const int column = std::min(static_cast<int>(x), columns_ - 1);
  const int row = std::min(static_cast<int>(y), rows_ - 1);
  const auto along = [&](int node_row) {
    const double* node = &areas_m2_[static_cast<std::size_t>(node_row) * (columns_ + 1) + column];
    return node[0] + (node[1] - node[0]) * (x - column);
  };
  return along(row) + (along(row + 1) - along(row)) * (y - row);
}

int CellAreas::even_run() const { return std::max(1, static_cast<int>(window_.width() / columns_)); }

}  // namespace railrisk
