#include "railrisk/raster/picture/dominant_colours.h"

#include <algorithm>
#include <functional>

namespace railrisk {

namespace {

constexpr int flat_distance = 10;  ///< Between neighbours in one area, noise included.
constexpr int same_distance = 16;  ///< Between two shades that count as one colour.
constexpr std::size_t most_colours = 100;
constexpr double least_share = 5e-5;

/// Counts colours in cubes of 8 shades a side. A majority vote finds the exact colour of each.
class ColourTally {
 public:
  void add(PixelColour colour) {
    Cube& cube = cubes_[(colour.red >> 3) << 10 | (colour.green >> 3) << 5 | colour.blue >> 3];
    if (cube.lead == 0) cube.colour = {colour.red, colour.green, colour.blue};
    cube.lead += squared_colour_distance(cube.colour, colour) == 0 ? 1 : -1;
    ++cube.pixels;
  }

  /// Rarer shades join the first colour within `distance`.
  std::vector<DominantColour> merged(double distance) && {
    std::erase_if(cubes_, [](const Cube& cube) { return cube.pixels == 0; });
    std::ranges::stable_sort(cubes_, std::greater(), &Cube::pixels);
    std::vector<DominantColour> colours;
    for (const Cube& cube : cubes_) {
      const auto like = std::ranges::find_if(colours, [&](const DominantColour& known) {
        return squared_colour_distance(known.colour, cube.colour) <= distance * distance;
      });
      if (like != colours.end()) {
        like->pixels += cube.pixels;
      } else if (colours.size() < most_colours) {
        colours.push_back({cube.colour, cube.pixels});
      }
    }
    std::ranges::stable_sort(colours, std::greater(), &DominantColour::pixels);
    return colours;
  }

 private:
  struct Cube {
    PixelColour colour;
    int lead = 0;
    std::size_t pixels = 0;
  };
  std::vector<Cube> cubes_ = std::vector<Cube>(1 << 15);
};

/// JPEG leaves small patches of a slightly wrong shade beside lines.
bool is_ripple(const DominantColour& found, const std::vector<DominantColour>& commoner) {
  return std::ranges::any_of(commoner, [&](const DominantColour& area) {
    return found.pixels * 500 < area.pixels &&
           squared_colour_distance(found.colour, area.colour) <= 4 * same_distance * same_distance;
  });
}

}  // namespace

std::vector<DominantColour> dominant_colours(const MapPicture& picture, const Feedback& feedback) {
  ColourTally tally;
  const std::ptrdiff_t columns = picture.columns;
  for (int row = 1; row + 1 < picture.rows; ++row) {
    feedback.throw_if_cancelled();
    const PixelColour* pixel = &picture.pixels[row * columns + 1];
    for (int column = 1; column + 1 < columns; ++column, ++pixel) {
      const auto like = [&](std::ptrdiff_t step) {
        return squared_colour_distance(*pixel, pixel[step]) <= flat_distance * flat_distance;
      };
      if (!pixel->transparent() && like(-1) && like(1) && like(-columns) && like(columns)) tally.add(*pixel);
    }
  }
  const double least = least_share * static_cast<double>(picture.pixels.size());
  std::vector<DominantColour> colours;
  for (const DominantColour& found : std::move(tally).merged(same_distance)) {
    if (static_cast<double>(found.pixels) >= least && !is_ripple(found, colours)) colours.push_back(found);
  }
  return colours;
}

std::optional<PixelColour> rim_colour(const MapPicture& picture, double tolerance) {
  ColourTally tally;
  std::size_t rim = 0;
  for (int row = 0; row < picture.rows; ++row) {
    const int step = row == 0 || row + 1 == picture.rows ? 1 : std::max(1, picture.columns - 1);
    for (int column = 0; column < picture.columns; column += step, ++rim) {
      const PixelColour pixel = picture.pixels[static_cast<std::size_t>(row) * picture.columns + column];
      if (!pixel.transparent()) tally.add(pixel);
    }
  }
  const std::vector<DominantColour> colours = std::move(tally).merged(tolerance);
  if (colours.empty() || 2 * colours[0].pixels < rim) return std::nullopt;
  return colours[0].colour;
}

}  // namespace railrisk
