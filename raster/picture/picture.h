#pragma once

// Turns the picture of a map into zones: matches colours, fills lines and labels, places the picture by
// control points, and writes a GeoTIFF.
// Guarantees: a pixel that took its neighbour's zone is marked. Wide areas of unknown colour get no zone.
// Does not handle: hatching, shaded relief and gradients, or pictures that do not fit in memory.

#include <optional>
#include <vector>

#include "railrisk/base/feedback.h"
#include "railrisk/base/findings.h"
#include "railrisk/io/input.h"
#include "railrisk/raster/cell_grid.h"
#include "railrisk/raster/picture/colour.h"

namespace railrisk {

/// A place that is known both in a picture and on the map.
struct ControlPoint {
  Point pixel;  ///< From the top left corner, downwards.
  Point map;
  std::int64_t line = 0;  ///< In its file, or its number in the picture.
};

struct MapPicture {
  std::string label;  ///< For messages.
  int columns = 0;
  int rows = 0;
  std::vector<PixelColour> pixels;  ///< Row by row.
  /// What the file says of its place: a grid, control points or nothing, and perhaps their CRS.
  std::optional<CellGrid> grid;
  std::vector<ControlPoint> points;
  Crs crs;
};

/// Reads a colour, palette or grey picture of 8 or 16 bits. `name` is the input's. Throws Error.
MapPicture read_map_picture(const std::string& name, const Input& input, Findings& findings,
                            Feedback& feedback);

}  // namespace railrisk
