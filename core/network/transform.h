#pragma once

#include <memory>
#include <span>
#include <string>

#include "railrisk/base/geometry.h"

namespace railrisk {

/// Moves points from one CRS to another, in bulk. One Transform may be used by many threads at once.
/// A geographic CRS is always longitude, then latitude.
class Transform {
 public:
  /// Throws Error if PROJ does not know a CRS or finds no way between the two.
  Transform(const Crs& from, const Crs& to);
  ~Transform();
  Transform(Transform&&) noexcept;
  Transform& operator=(Transform&&) noexcept;

  /// In place. A point that has no image becomes infinite.
  void apply(std::span<Point> points) const;
  Point operator()(Point point) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Whether the coordinates of this CRS are longitude and latitude in degrees.
bool is_in_degrees(const Crs& crs);

}  // namespace railrisk
