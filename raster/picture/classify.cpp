#include "railrisk/raster/picture/classify.h"

#include <algorithm>
#include <array>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

/// A pixel's label is its zone, 0 for background, or this.
constexpr std::uint8_t undecided = 255;

struct Labels {
  int columns = 0;
  int rows = 0;
  std::vector<std::uint8_t> values;
};

/// Not 0 for each pixel that lies in a square of its own label whose side is at least `side[label]`.
std::vector<std::uint8_t> in_squares(const Labels& labels, const std::array<std::uint8_t, 256>& side,
                                     const Feedback& feedback) {
  const std::ptrdiff_t columns = labels.columns;
  // First, the side of the largest square whose bottom right corner the pixel is, up to what is needed.
  std::vector<std::uint8_t> sizes(labels.values.size(), 1);
  const std::uint8_t* needed = side.data();
  for (int row = 1; row < labels.rows; ++row) {
    feedback.throw_if_cancelled();
    const std::uint8_t* label = &labels.values[row * columns];
    std::uint8_t* size = &sizes[row * columns];
    for (std::ptrdiff_t i = 1; i < columns; ++i) {
      const std::ptrdiff_t up = i - columns;
      if (label[i] != label[i - 1] || label[i] != label[up] || label[i] != label[up - 1]) continue;
      const std::uint8_t least = std::min(size[i - 1], std::min(size[up], size[up - 1]));
      size[i] = least < needed[label[i]] ? least + 1 : least;
    }
  }
  // Then each square that is large enough spreads back over its pixels.
  std::vector<std::uint8_t> nothing(columns);
  const std::uint8_t* below = nothing.data();
  for (int row = labels.rows - 1; row >= 0; --row) {
    feedback.throw_if_cancelled();
    const std::uint8_t* label = &labels.values[row * columns];
    std::uint8_t* size = &sizes[row * columns];
    for (std::ptrdiff_t i = columns - 1; i >= 0; --i) {
      if (size[i] >= needed[label[i]]) continue;
      const std::uint8_t most =
          i + 1 < columns ? std::max(below[i], std::max(size[i + 1], below[i + 1])) : below[i];
      size[i] = most > 0 ? most - 1 : 0;
    }
    below = size;
  }
  return sizes;
}

/// For each pixel, its position in the legend, or -1.
std::vector<std::int16_t> match_colours(const MapPicture& picture, const ColourLegend& legend,
                                        double tolerance, Feedback& feedback) {
  std::vector<std::int16_t> entries(picture.pixels.size());
  parallel_for(picture.rows, feedback, [&](std::size_t row) {
    const PixelColour* pixel = &picture.pixels[row * picture.columns];
    std::int16_t* entry = &entries[row * picture.columns];
    for (int i = 0; i < picture.columns; ++i) {
      const bool repeated = i > 0 && pixel[i] == pixel[i - 1];
      entry[i] = static_cast<std::int16_t>(repeated ? entry[i - 1] : legend.nearest(pixel[i], tolerance));
    }
  });
  return entries;
}

/// The labels that can be trusted. Counts them in `matches`.
Labels sure_labels(const MapPicture& picture, const ColourLegend& legend, const PictureRules& rules,
                   std::vector<std::size_t>& matches, Feedback& feedback) {
  const std::vector<std::int16_t> entries = match_colours(picture, legend, rules.tolerance, feedback);
  Labels labels{picture.columns, picture.rows, std::vector<std::uint8_t>(entries.size())};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!picture.pixels[i].transparent())
      labels.values[i] = entries[i] < 0 ? undecided : legend.colours[entries[i]].zone;
  }
  std::array<std::uint8_t, 256> side{};
  side.fill(rules.fringe_px + 1);
  side[0] = rules.background_line_px + 1;
  const std::vector<std::uint8_t> wide = in_squares(labels, side, feedback);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    std::uint8_t& label = labels.values[i];
    if (label == undecided || picture.pixels[i].transparent()) continue;
    // The exact colour of a zone is no blend, so a clean picture keeps even its single pixels.
    if (wide[i] != 0 || (label != 0 && picture.pixels[i] == legend.colours[entries[i]].colour)) {
      ++matches[entries[i]];
    } else {
      label = undecided;
    }
  }
  return labels;
}

/// Makes background of what is undecided and too wide for a line, and counts it.
std::size_t leave_unexplained(Labels& labels, int line_px, const Feedback& feedback) {
  std::array<std::uint8_t, 256> side{};
  side.fill(1);
  side[undecided] = line_px + 1;
  const std::vector<std::uint8_t> wide = in_squares(labels, side, feedback);
  std::size_t count = 0;
  for (std::size_t i = 0; i < wide.size(); ++i) {
    if (labels.values[i] != undecided || wide[i] == 0) continue;
    labels.values[i] = 0;
    ++count;
  }
  return count;
}

struct PixelStep {
  int right;
  int down;
};

/// The steps within a square around a pixel, the shortest first.
std::vector<PixelStep> steps_within(int reach) {
  std::vector<PixelStep> steps;
  for (int down = -reach; down <= reach; ++down) {
    for (int right = -reach; right <= reach; ++right) steps.push_back({right, down});
  }
  std::ranges::stable_sort(steps, {},
                           [](PixelStep step) { return step.right * step.right + step.down * step.down; });
  return steps;
}

/// No undecided square is wider than `reach`, so a decided pixel lies within it.
ZonePicture fill_from_nearest(const Labels& labels, int reach, Feedback& feedback) {
  const std::vector<PixelStep> steps = steps_within(reach);
  const std::ptrdiff_t columns = labels.columns;
  const auto nearest = [&](std::ptrdiff_t column, std::ptrdiff_t row) -> std::uint8_t {
    for (const PixelStep step : steps) {
      const std::ptrdiff_t x = column + step.right;
      const std::ptrdiff_t y = row + step.down;
      if (x < 0 || y < 0 || x >= columns || y >= labels.rows) continue;
      if (const std::uint8_t label = labels.values[y * columns + x]; label != undecided) return label;
    }
    return 0;
  };
  ZonePicture zones{labels.columns, labels.rows, std::vector<ZonePixel>(labels.values.size())};
  parallel_for(labels.rows, feedback, [&](std::size_t index) {
    const auto row = static_cast<std::ptrdiff_t>(index);
    const std::uint8_t* label = &labels.values[row * columns];
    ZonePixel* pixel = &zones.pixels[row * columns];
    for (std::ptrdiff_t i = 0; i < columns; ++i) {
      pixel[i] = label[i] == undecided ? ZonePixel{nearest(i, row), true} : ZonePixel{label[i], false};
    }
  });
  return zones;
}

}  // namespace

ClassifiedPicture classify_picture(const MapPicture& picture, const ColourLegend& legend,
                                   const PictureRules& rules, Feedback& feedback) {
  ClassifiedPicture result{.matches = std::vector<std::size_t>(legend.colours.size())};
  feedback.phase("Matching colours", 0.2, 0.35);
  Labels labels = sure_labels(picture, legend, rules, result.matches, feedback);
  feedback.phase("Filling lines and labels", 0.35, 0.5);
  result.unexplained = leave_unexplained(labels, rules.line_px, feedback);
  result.zones = fill_from_nearest(labels, rules.line_px, feedback);
  return result;
}

}  // namespace railrisk
