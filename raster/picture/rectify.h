#pragma once

#include <vector>

#include "railrisk/raster/picture/classify.h"
#include "railrisk/raster/picture/control_points.h"

namespace railrisk {

/// The value of a polynomial is its order less one.
enum class PictureTransform { Affine, Quadratic, Cubic, Spline };

struct ControlFit {
  CellGrid affine;  ///< The best grid without bending.
  /// For each point, how far the transform puts it from its pixel. A spline meets every point, so there it is
  /// the miss when that point is left out. Empty if no point is to spare for a check.
  std::vector<double> misses_px;
};

/// Throws Error if the points are too few, lie on a line or contradict each other.
ControlFit fit_control_points(const ControlPoints& control, PictureTransform transform, int columns, int rows,
                              const Feedback& feedback);

/// Resamples the zones to a grid with north up and cells about as large as the pixels, which it returns.
CellGrid rectify_zones(ZonePicture& zones, const ControlPoints& control, PictureTransform transform,
                       const CellGrid& affine, Feedback& feedback);

}  // namespace railrisk
