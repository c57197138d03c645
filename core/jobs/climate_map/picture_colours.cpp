#include "railrisk/jobs/climate_map/picture_colours.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

/// Black lines and labels are on nearly every map, and need no mention.
bool looks_like_ink(PixelColour colour) { return std::max({colour.red, colour.green, colour.blue}) < 70; }

std::string colour_in_words(PixelColour colour) {
  return fmt::format("{} ({} {} {})", hex_colour(colour), colour.red, colour.green, colour.blue);
}

void blank_ignored(MapPicture& picture, const std::vector<double>& edges) {
  if (edges.size() % 4 != 0) {
    throw UsageError(
        "picture.ignore takes four numbers for each rectangle: left, top, right and bottom, in pixels.");
  }
  for (std::size_t i = 0; i < edges.size(); i += 4) {
    const auto left = static_cast<std::size_t>(edges[i]);
    const auto top = static_cast<std::size_t>(edges[i + 1]);
    const auto right = static_cast<std::size_t>(std::min<double>(edges[i + 2], picture.columns));
    const auto bottom = static_cast<std::size_t>(std::min<double>(edges[i + 3], picture.rows));
    if (left >= right || top >= bottom) {
      throw Error(
          fmt::format("picture.ignore: left {}, top {}, right {} and bottom {} enclose none of the {} by {} "
                      "pixels of {}.",
                      left, top, edges[i + 2], edges[i + 3], picture.columns, picture.rows, picture.label));
    }
    for (std::size_t row = top; row < bottom; ++row) {
      for (std::size_t column = left; column < right; ++column)
        picture.pixels[row * picture.columns + column].opacity = 0;
    }
  }
}

/// The colour at the picture's edge, unless the legend says what the background is, or makes that colour a
/// zone.
void add_background(ColourLegend& legend, const std::optional<PixelColour>& rim, double tolerance,
                    JobContext& context, Results& results) {
  if (!rim || std::ranges::count(legend.colours, 0, &LegendColour::zone) > 0) return;
  if (const int entry = legend.nearest(*rim, tolerance); entry >= 0) {
    warn_of_picture(context,
                    {"picture", "edge_is_a_zone", Action::Assumed,
                     fmt::format("The colour of the picture's edge, {}, counts as the zone '{}'. If it is "
                                 "the background, add it to the legend as 'background'.",
                                 colour_in_words(*rim), legend.name_of(legend.colours[entry].zone))});
    return;
  }
  legend.add(*rim, legend.name_of(0));
  results.summary.push_back(
      fmt::format("Background assumed: {}, the colour of the picture's edge", colour_in_words(*rim)));
}

void draft_zones(ColourLegend& legend, const std::vector<DominantColour>& colours, const MapPicture& picture,
                 JobContext& context, Results& results) {
  const double tolerance = context.settings().number("picture.tolerance");
  results.summary.emplace_back("Dominant colours, with their pixels away from edges:");
  const ColourLegend background = legend;
  for (const DominantColour& found : colours) {
    const bool is_background = background.nearest(found.colour, tolerance) >= 0;
    const bool is_zone = !is_background && !looks_like_ink(found.colour);
    if (is_zone) legend.add(found.colour, hex_colour(found.colour));
    results.summary.push_back(fmt::format("  {:<22}{:>10}{}", colour_in_words(found.colour), found.pixels,
                                          is_zone         ? ""
                                          : is_background ? "  background"
                                                          : "  lines and labels"));
  }
  if (legend.zones.empty()) {
    throw Error(picture.label +
                ": no area of it is painted in one colour, other than black and the background.");
  }
  context.findings().add(
      {"picture", "zones_from_colours", Action::Assumed,
       "There is no legend, so each dominant colour is a zone. To make one, copy the table of "
       "zones, write their names in the column zone, and delete the rows that are none."});
}

std::vector<DominantColour> not_in_legend(std::vector<DominantColour> colours, const ColourLegend& legend,
                                          double tolerance) {
  std::erase_if(colours, [&](const DominantColour& found) {
    return looks_like_ink(found.colour) || legend.nearest(found.colour, tolerance) >= 0;
  });
  return colours;
}

std::string commonest_in_words(const std::vector<DominantColour>& strangers) {
  std::vector<std::string> names;
  for (const DominantColour& found : strangers) {
    if (names.size() < 8) names.push_back(colour_in_words(found.colour));
  }
  return names.empty()
             ? ""
             : fmt::format(" The picture has colours that the legend lacks: {}.", join(names, ", "));
}

/// A colour that is only near the legend's may be a zone of its own.
void report_shared_colours(const std::vector<DominantColour>& colours, const ColourLegend& legend,
                           double tolerance, JobContext& context) {
  std::vector<const DominantColour*> first(legend.colours.size());
  for (const DominantColour& found : colours) {
    const int entry = legend.nearest(found.colour, tolerance);
    if (entry < 0) continue;
    if (!first[entry]) {
      first[entry] = &found;
    } else if (found.pixels * 20 >= first[entry]->pixels) {
      warn_of_picture(
          context,
          {"picture", "colours_merged", Action::Assumed,
           fmt::format("Both {} and {} count as '{}'. If they are not the same, add both to the legend.",
                       colour_in_words(first[entry]->colour), colour_in_words(found.colour),
                       legend.name_of(legend.colours[entry].zone))});
    }
  }
}

void report_colours(const MapPicture& picture, const ClassifiedPicture& classified,
                    const ColourLegend& legend, const std::vector<DominantColour>& colours,
                    JobContext& context) {
  constexpr double almost_nothing = 1e-4;
  const double tolerance = context.settings().number("picture.tolerance");
  const std::vector<DominantColour> strangers = not_in_legend(colours, legend, tolerance);
  std::size_t matched = 0;
  for (std::size_t i = 0; i < legend.colours.size(); ++i)
    matched += legend.colours[i].zone == 0 ? 0 : classified.matches[i];
  if (matched == 0) {
    throw Error(fmt::format("{}: no area has a colour of the legend.{}", picture.label,
                            commonest_in_words(strangers)));
  }
  for (std::size_t i = 0; i < legend.colours.size(); ++i) {
    const LegendColour& entry = legend.colours[i];
    if (entry.zone == 0 ||
        static_cast<double>(classified.matches[i]) >= almost_nothing * static_cast<double>(matched))
      continue;
    warn_of_picture(context, {"legend", "colour_matches_little", Action::Noted,
                              fmt::format("The colour {} of zone '{}' matches {} pixels.{}",
                                          colour_in_words(entry.colour), legend.name_of(entry.zone),
                                          classified.matches[i], commonest_in_words(strangers))});
  }
  for (const DominantColour& found : strangers) {
    warn_of_picture(
        context,
        {"picture", "colour_not_in_legend", Action::Assumed,
         fmt::format(
             "{} pixels have the colour {}, which the legend lacks. Its narrow parts count as lines, and its "
             "wide parts have no zone.",
             found.pixels, colour_in_words(found.colour))});
  }
  report_shared_colours(colours, legend, tolerance, context);
  if (classified.unexplained > 0) {
    context.findings().add(
        {"picture", "unexplained_area", Action::LeftOut,
         fmt::format(
             "{} pixels have no zone: they match no colour, and lie in areas wider than picture.line_px.",
             classified.unexplained)});
  }
}

SettingSpec width_setting(std::string key, int pixels, std::string help) {
  return {.key = std::move(key),
          .default_value = static_cast<double>(pixels),
          .help = std::move(help),
          .min = 0,
          .max = 100,
          .whole = true};
}

}  // namespace

void warn_of_picture(JobContext& context, Finding finding) {
  context.feedback().warn(finding.message);
  context.findings().add(std::move(finding));
}

std::vector<SettingSpec> picture_colour_settings() {
  const PictureRules defaults;
  return {
      {.key = "picture.tolerance",
       .default_value = defaults.tolerance,
       .help = "How far a pixel's colour may be from the legend's, as a straight distance in red, green and "
               "blue (0 to 255 each).",
       .min = 0,
       .max = 442},
      width_setting(
          "picture.line_px", defaults.line_px,
          "The widest line or letter stroke. Wider areas of a colour that the legend lacks get no zone."),
      width_setting(
          "picture.background_line_px", defaults.background_line_px,
          "The widest line that is drawn in the background's colour. 0 keeps every background pixel."),
      width_setting("picture.fringe_px", defaults.fringe_px,
                    "The widest blend between two colours. A strip this narrow is a zone only if it has its "
                    "exact colour."),
      {.key = "picture.ignore",
       .default_value = std::vector<double>{},
       .help = "Parts of the picture that are no map, such as its key: left, top, right and bottom of each, "
               "in pixels from the top left.",
       .min = 0,
       .max = 1e9,
       .whole = true},
  };
}

PictureZones zones_of_picture(MapPicture& picture, JobContext& context, Results& results) {
  const Settings& settings = context.settings();
  Feedback& feedback = context.feedback();
  const PictureRules rules{.tolerance = settings.number("picture.tolerance"),
                           .fringe_px = settings.whole("picture.fringe_px"),
                           .line_px = settings.whole("picture.line_px"),
                           .background_line_px = settings.whole("picture.background_line_px")};
  ColourLegend legend;
  if (context.has("legend"))
    legend =
        read_colour_legend(context.spec("legend"), context.input("legend"), context.findings(), feedback);
  add_background(legend, rim_colour(picture, rules.tolerance), rules.tolerance, context, results);
  blank_ignored(picture, settings.numbers("picture.ignore"));
  const std::vector<DominantColour> colours = dominant_colours(picture, feedback);
  if (!context.has("legend")) draft_zones(legend, colours, picture, context, results);

  ClassifiedPicture classified = classify_picture(picture, legend, rules, feedback);
  report_colours(picture, classified, legend, colours, context);
  return {std::move(legend), std::move(classified.zones)};
}

}  // namespace railrisk
