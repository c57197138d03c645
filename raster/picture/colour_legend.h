#pragma once

#include <string>
#include <vector>

#include "railrisk/io/input.h"
#include "railrisk/raster/picture/colour.h"

namespace railrisk {

struct LegendColour {
  PixelColour colour;
  std::uint8_t zone = 0;  ///< From 1; 0 is background.
};

/// What the colours of a picture stand for. A zone may have several.
struct ColourLegend {
  static constexpr std::size_t most_zones = 250;

  std::vector<std::string> zones;  ///< The names of the zones 1 and up.
  std::vector<LegendColour> colours;

  /// The name `background` is no zone. Throws Error if the colour has another meaning already.
  void add(PixelColour colour, const std::string& name);
  std::string name_of(std::uint8_t zone) const { return zone == 0 ? "background" : zones.at(zone - 1); }
  /// The position of the nearest colour within `tolerance`, or -1.
  int nearest(PixelColour colour, double tolerance) const;
};

/// Reads a table with a column of zones and one or three of colours, a colour map exported from QGIS, or
/// lines such as `1: Af [0 0 255]`. Throws Error.
ColourLegend read_colour_legend(const InputSpec& spec, const Input& input, Findings& findings,
                                Feedback& feedback);

}  // namespace railrisk
