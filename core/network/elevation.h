#pragma once

#include <optional>
#include <span>
#include <vector>

#include "railrisk/base/geometry.h"
#include "railrisk/network/polygons/shapes.h"

namespace railrisk {

/// The height of the ground. It may be used by many threads at once.
class Elevation {
 public:
  virtual ~Elevation() = default;

  virtual const Crs& crs() const = 0;
  virtual Bounds bounds() const = 0;
  /// The longer side of a cell on the ground: nothing smaller can be told apart.
  virtual double cell_size_m() const = 0;
  /// Interpolated between cell centres; unknown outside the data and in its gaps.
  virtual std::vector<std::optional<double>> heights_m(std::span<const Point> points) const = 0;
};

}  // namespace railrisk
