#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "railrisk/base/geometry.h"

namespace railrisk {

/// The position of a zone among its map's names; no value where there is no zone.
using ZoneIndex = std::optional<int>;

/// A part of a line that lies in one zone. It begins where the run before it ends.
struct ZoneRun {
  double end = 0;  ///< In vertices: 2.25 is a quarter of the way from the third vertex to the fourth.
  ZoneIndex zone;
};

/// A division of the ground into named zones or regions, from polygons or from a class raster.
/// Every point has one owner, on a border too. It may be used by many threads at once.
class ZoneMap {
 public:
  virtual ~ZoneMap() = default;

  /// The CRS of the points that the members below take.
  virtual const Crs& crs() const = 0;
  virtual std::string name(int zone) const = 0;

  virtual ZoneIndex at(Point point) const = 0;
  /// The runs in order, covering the whole line of two or more vertices. None is empty, and no two in a
  /// row have the same zone. An edge with an infinite vertex is in no zone.
  virtual std::vector<ZoneRun> along(std::span<const Point> line) const = 0;
};

}  // namespace railrisk
