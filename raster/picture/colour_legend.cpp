#include "railrisk/raster/picture/colour_legend.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "railrisk/base/text.h"
#include "railrisk/io/source/file_source.h"
#include "railrisk/io/source/text_file.h"
#include "railrisk/raster/legend.h"

namespace railrisk {

namespace {

struct LegendRow {
  std::int64_t line = 0;
  std::string zone;
  std::string colour;
};

/// The colour of `1: Af [0 0 255]`, `1,0,0,255,255,Af` or `1 0 0 255 255 Af`, from the text after the number.
std::optional<PixelColour> colour_after_number(std::string rest) {
  if (rest.ends_with(']') && rest.rfind('[') != std::string::npos) {
    if (const auto colour = parse_pixel_colour(rest.substr(rest.rfind('[')))) return colour;
  }
  std::ranges::replace(rest, ',', ' ');
  std::ranges::replace(rest, '\t', ' ');
  std::vector<std::string_view> words = split(rest, ' ');
  std::erase(words, "");
  if (words.size() < 5) return std::nullopt;
  return parse_pixel_colour(fmt::format("{} {} {}", words[0], words[1], words[2]));
}

/// The legends that go with class rasters number their lines. Empty for any other file.
std::vector<LegendRow> numbered_rows(const std::string& path) {
  const std::string extension = lower(std::filesystem::path(path).extension().string());
  if (extension != ".txt" && extension != ".clr") return {};
  const std::string text = read_text_file(path);
  if (extension == ".txt" && text.find("INTERPOLATION:") == std::string::npos &&
      text.find(']') == std::string::npos) {
    return {};
  }
  const Legend names = parse_legend(text, path);
  std::vector<LegendRow> rows;
  std::int64_t number = 0;
  for (std::string_view line : split(text, '\n')) {
    ++number;
    line = trim(line);
    int value = 0;
    const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), value);
    if (error != std::errc() || !names.contains(value)) continue;
    const auto colour = colour_after_number(std::string(end, line.data() + line.size()));
    rows.push_back({number, names.at(value), colour ? hex_colour(*colour) : std::string(line)});
  }
  return rows;
}

std::vector<std::string> headings_of(const VectorLayer& table) {
  std::vector<std::string> headings;
  headings.reserve(table.columns.size());
  for (const Column& column : table.columns) headings.push_back(column.name());
  return headings;
}

/// The column that the user chose for the field, else the first with one of its usual headings.
const Column* column_for(const VectorLayer& table, const Input& input, std::vector<std::string> headings) {
  const auto chosen = input.fields.find(headings.front());
  if (chosen != input.fields.end()) headings = {chosen->second};
  for (const std::string& heading : headings) {
    for (const Column& column : table.columns) {
      if (equal_ignoring_case(trim(column.name()), heading)) return &column;
    }
  }
  if (chosen == input.fields.end()) return nullptr;
  throw Error(fmt::format("{}: it has no column '{}'.{}", table.label, chosen->second,
                          suggestion(chosen->second, headings_of(table))));
}

std::vector<LegendRow> table_rows(const VectorLayer& table, const Input& input) {
  const Column* zones = column_for(table, input, {"zone", "name", "label", "class"});
  std::vector<const Column*> colours{column_for(table, input, {"red", "r"}),
                                     column_for(table, input, {"green", "g"}),
                                     column_for(table, input, {"blue", "b"})};
  if (input.fields.contains("colour") || std::ranges::count(colours, nullptr) > 0) {
    colours = {column_for(table, input, {"colour", "color", "hex", "rgb"})};
  }
  if (!zones || !colours[0]) {
    throw Error(fmt::format(
        "{}: a legend needs the columns zone and colour, or zone, red, green and blue. It has: "
        "{:.200}. Choose others with --field legend.zone=COLUMN and --field legend.colour=COLUMN.",
        table.label, join(headings_of(table), ", ")));
  }
  std::vector<LegendRow> rows;
  for (std::size_t row = 0; row < table.size(); ++row) {
    std::string colour;
    for (const Column* column : colours) colour += to_text((*column)[row]) + " ";
    rows.push_back(
        {table.features[row], std::string(trim(to_text((*zones)[row]))), std::string(trim(colour))});
  }
  return rows;
}

}  // namespace

void ColourLegend::add(PixelColour colour, const std::string& name) {
  std::size_t zone = 0;
  if (!equal_ignoring_case(name, name_of(0))) {
    zone = std::ranges::find(zones, name) - zones.begin() + 1;
    if (zone > most_zones) throw Error(fmt::format("there are more than {} zones.", most_zones));
    if (zone > zones.size()) zones.push_back(name);
  }
  const auto known = std::ranges::find(colours, colour, &LegendColour::colour);
  if (known == colours.end()) {
    colours.push_back({colour, static_cast<std::uint8_t>(zone)});
  } else if (known->zone != zone) {
    throw Error(fmt::format("the colour {} stands for both '{:.80}' and '{:.80}'.", hex_colour(colour),
                            name_of(known->zone), name));
  }
}

int ColourLegend::nearest(PixelColour colour, double tolerance) const {
  int best = -1;
  int least = static_cast<int>(tolerance * tolerance) + 1;
  int position = 0;
  for (const LegendColour& entry : colours) {
    const int distance = squared_colour_distance(colour, entry.colour);
    if (distance < least) {
      least = distance;
      best = position;
    }
    ++position;
  }
  return best;
}

ColourLegend read_colour_legend(const InputSpec& spec, const Input& input, Findings& findings,
                                Feedback& feedback) {
  constexpr std::size_t most_rows = 5000;
  std::vector<LegendRow> rows = numbered_rows(input.path);
  if (rows.empty()) {
    InputSpec table = spec;
    table.kind = InputKind::Table;
    rows = table_rows(file_source(input)->read(table, findings, feedback), input);
  }
  if (rows.size() > most_rows) {
    throw Error(
        fmt::format("{}: it has {} rows, and a legend may have {}.", input.path, rows.size(), most_rows));
  }
  ColourLegend legend;
  for (const LegendRow& row : rows) {
    if (row.zone.empty()) {
      if (row.colour.empty()) continue;
      findings.add(
          {spec.name, "colour_without_zone", Action::LeftOut,
           fmt::format("The colour {:.80} has no zone, so it counts as lines and labels.", row.colour),
           row.line});
      continue;
    }
    try {
      const std::optional<PixelColour> colour = parse_pixel_colour(row.colour);
      if (!colour) {
        throw Error(
            fmt::format("'{:.80}' is no colour. Write #a020f0, or red, green and blue from 0 to 255: "
                        "160 32 240.",
                        row.colour));
      }
      legend.add(*colour, row.zone);
    } catch (const Error& error) {
      throw Error(fmt::format("{}, line {}: {}", input.path, row.line, error.what()));
    }
  }
  if (legend.zones.empty()) throw Error(input.path + ": it names no zone.");
  return legend;
}

}  // namespace railrisk
