#pragma once

// Rasters as zones (this header) and as elevation (dem.h).
// Guarantees: a raster is read by window as it is used, so it need not fit in memory. Many threads may read
// it at once.
// Does not handle: grids that are not regular, continuous values without breaks, or colour pictures
// (picture/).

#include <memory>
#include <string>
#include <vector>

#include "railrisk/io/input.h"
#include "railrisk/network/polygons/zone_layer.h"

namespace railrisk {

/// How the values of a raster become zones.
struct ClassRules {
  std::string legend_path;
  std::vector<double> breaks;            ///< Rising. A value on a break belongs to the class above it.
  std::vector<std::string> break_names;  ///< One more than there are breaks, or none.
  int max_classes = 256;                 ///< Of values without a name.
};

/// Zones from a raster, read by window as it is used. `name` is the input's. Throws Error, also later, when a
/// window proves damaged or continuous. `findings` must outlive the result.
///
/// The zone index of a raster whose values have no names is the value itself.
std::unique_ptr<ZoneLayer> open_class_raster(const std::string& name, const Input& input,
                                             const ClassRules& rules, Findings& findings, Feedback& feedback);

}  // namespace railrisk
