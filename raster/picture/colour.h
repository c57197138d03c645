#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace railrisk {

/// A pixel of a picture, laid out as GDAL fills it.
struct PixelColour {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;
  std::uint8_t opacity = 255;

  bool transparent() const { return opacity < 128; }
  bool operator==(const PixelColour&) const = default;
};

/// The square of the straight distance in red, green and blue.
inline int squared_colour_distance(PixelColour a, PixelColour b) {
  const int red = a.red - b.red;
  const int green = a.green - b.green;
  const int blue = a.blue - b.blue;
  return red * red + green * green + blue * blue;
}

/// "#a020f0"
std::string hex_colour(PixelColour colour);

/// Reads `#a020f0`, `a020f0`, `#f00`, `160 32 240`, `(160, 32, 240)` or `rgb(160, 32, 240)`. A fourth number,
/// the opacity, is passed over.
std::optional<PixelColour> parse_pixel_colour(std::string_view text);

}  // namespace railrisk
