#pragma once

#include <vector>

#include "railrisk/raster/picture/colour_legend.h"
#include "railrisk/raster/picture/picture.h"

namespace railrisk {

struct PictureRules {
  double tolerance = 30;       ///< The farthest that a pixel's colour may be from the legend's.
  int fringe_px = 2;           ///< A strip this narrow of only nearly a zone's colour is a fringe.
  int line_px = 12;            ///< A strip this narrow of colours not in the legend is a line.
  int background_line_px = 4;  ///< A strip this narrow of the background's colour is a line.
};

struct ZonePixel {
  std::uint8_t zone = 0;  ///< 0 for none.
  bool filled = false;    ///< It has its neighbour's zone.
};

struct ZonePicture {
  int columns = 0;
  int rows = 0;
  std::vector<ZonePixel> pixels;  ///< Row by row.
};

struct ClassifiedPicture {
  ZonePicture zones;
  std::vector<std::size_t> matches;  ///< For each colour of the legend, its pixels, fringes left out.
  std::size_t unexplained = 0;       ///< Pixels in areas that are too wide for lines, and have no zone.
};

/// Matches colours, and gives each pixel of a line, label or fringe the zone of the nearest pixel that is
/// sure. Background and unexplained areas take part in that, so a coastline is shared between land and sea.
ClassifiedPicture classify_picture(const MapPicture& picture, const ColourLegend& legend,
                                   const PictureRules& rules, Feedback& feedback);

}  // namespace railrisk
