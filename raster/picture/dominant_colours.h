#pragma once

#include <optional>
#include <vector>

#include "railrisk/raster/picture/picture.h"

namespace railrisk {

struct DominantColour {
  PixelColour colour;
  std::size_t pixels = 0;  ///< Of this colour or nearly so, whose four neighbours are like them.
};

/// The colours in which areas are painted, the commonest first. Fringes and hairlines are not counted.
std::vector<DominantColour> dominant_colours(const MapPicture& picture, const Feedback& feedback);

/// The colour that at least half of the pixels on the picture's edge have, if there is one.
std::optional<PixelColour> rim_colour(const MapPicture& picture, double tolerance);

}  // namespace railrisk
