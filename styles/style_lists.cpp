#include "railrisk/styles/style_lists.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>

#include "railrisk/styles/level_colours.h"

namespace railrisk::styling {
namespace {

constexpr std::size_t max_categories = 200;
/// A dark edge keeps the light levels visible on white, and apart from the roads of a basemap.
constexpr double casing_mm = 0.3;
/// The dashes of an unknown hazard stand out this far beside a level, both sides together.
constexpr double fringe_mm = 1.6;
/// From here on a marker needs a light outline to stand out from a line of its own colour.
constexpr std::size_t first_dark_level = 4;

/// Paul Tol's "muted" scheme for colour-blind readers, ordered so that neighbours differ most.
constexpr std::array category_colours{"#cc6677", "#332288", "#ddcc77", "#117733", "#88ccee",
                                      "#882255", "#44aa99", "#999933", "#aa4499"};

/// Past the scheme, hues a golden angle apart, in turn darker and lighter.
std::string category_colour(std::size_t index) {
  if (index < category_colours.size()) return category_colours[index];
  constexpr double turn = 2 * std::numbers::pi;
  const double hue = static_cast<double>(index) * turn / (std::numbers::phi * std::numbers::phi);
  const double grey = index % 2 == 0 ? 100 : 155;
  const auto channel = [&](int third) { return std::lround(grey + 95 * std::cos(hue + third * turn / 3)); };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(1), channel(2));
}

/// Pads each run of digits, so that text order is number order.
std::string natural_key(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  std::string key;
  while (!text.empty()) {
    const std::size_t run = std::min(text.find_first_not_of(digits), text.size());
    key += run == 0 ? std::string(1, text[0]) : fmt::format("{:0>20}", text.substr(0, run));
    text.remove_prefix(std::max<std::size_t>(run, 1));
  }
  return key;
}

std::vector<std::string> distinct_values(const CellReader& read, std::size_t rows) {
  std::set<std::string, std::less<>> found;
  std::string scratch;
  for (std::size_t row = 0; row < rows && found.size() < max_categories; ++row) {
    const Cell cell = read(row, scratch);
    const auto* text = std::get_if<std::string_view>(&cell);
    if (!is_null(cell) && !(text && found.contains(*text))) found.insert(to_text(cell));
  }
  found.erase("");
  std::vector<std::string> values(found.begin(), found.end());
  std::ranges::stable_sort(values, {}, natural_key);
  return values;
}

}  // namespace

std::vector<Values> level_items() {
  std::vector<Values> items;
  for (std::size_t level = level_looks.size() - 1; level > 0; --level) {
    const LevelLook& look = level_looks[level];
    items.push_back({{"level", std::to_string(level)},
                     {"word", std::string(look.word)},
                     {"colour", std::string(look.colour)},
                     {"outline", level >= first_dark_level ? "#ffffff" : "#33291f"},
                     {"width", fmt::to_string(look.line_width_mm)},
                     {"casing_width", fmt::format("{:.2f}", look.line_width_mm + casing_mm)},
                     {"fringe_width", fmt::format("{:.2f}", look.line_width_mm + fringe_mm)},
                     {"size", fmt::to_string(look.marker_size_mm)}});
  }
  return items;
}

std::vector<Values> column_items(const ResultTable& table) {
  std::vector<Values> items;
  for (const ColumnSpec& column : table.spec.columns) {
    if (!column.label.empty())
      items.push_back({{"column", literal(column.name)}, {"label", literal(column.label)}});
  }
  return items;
}

std::vector<Values> category_items(const ResultTable& table, std::string_view column) {
  std::vector<Values> items;
  const auto found = std::ranges::find(table.spec.columns, column, &ColumnSpec::name);
  if (found == table.spec.columns.end()) return items;
  for (const std::string& value :
       distinct_values(table.readers[found - table.spec.columns.begin()], table.rows)) {
    items.push_back({{"index", std::to_string(items.size())},
                     {"value", literal(value)},
                     {"colour", category_colour(items.size())}});
  }
  return items;
}

}  // namespace railrisk::styling
