#pragma once

#include <string>
#include <vector>

#include "railrisk/raster/picture/picture.h"

namespace railrisk {

struct ControlPoints {
  std::string label;  ///< For messages.
  std::vector<ControlPoint> points;
  Crs crs;  ///< Unknown if the file names none.
};

/// The enabled points of a `.points` file of QGIS's Georeferencer. Throws Error, also for a point that is not
/// in the picture.
ControlPoints read_control_points(const std::string& path, const MapPicture& picture);

}  // namespace railrisk
