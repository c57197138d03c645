#include "railrisk/raster/picture/colour.h"

#include <fmt/format.h>

#include <charconv>
#include <vector>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

std::optional<std::uint8_t> channel(std::string_view digits, int base) {
  std::uint8_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return value;
}

std::optional<PixelColour> from_channels(std::string_view r, std::string_view g, std::string_view b,
                                         int base) {
  const auto red = channel(r, base);
  const auto green = channel(g, base);
  const auto blue = channel(b, base);
  if (!red || !green || !blue) return std::nullopt;
  return PixelColour{*red, *green, *blue};
}

std::optional<PixelColour> from_hex(std::string digits) {
  if (digits.starts_with('#')) {
    digits.erase(0, 1);
    if (digits.size() == 3) digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
  }
  if (digits.size() != 6) return std::nullopt;
  return from_channels(digits.substr(0, 2), digits.substr(2, 2), digits.substr(4, 2), 16);
}

}  // namespace

std::string hex_colour(PixelColour colour) {
  return fmt::format("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue);
}

std::optional<PixelColour> parse_pixel_colour(std::string_view text) {
  std::string words = lower(trim(text));
  if (words.starts_with("rgb")) words.erase(0, words.starts_with("rgba") ? 4 : 3);
  for (char& letter : words) {
    if (std::string_view("()[],;/\t").find(letter) != std::string_view::npos) letter = ' ';
  }
  std::vector<std::string_view> parts = split(words, ' ');
  std::erase(parts, "");
  if (parts.size() == 1) return from_hex(std::string(parts[0]));
  if (parts.size() != 3 && parts.size() != 4) return std::nullopt;
  return from_channels(parts[0], parts[1], parts[2], 10);
}

}  // namespace railrisk
