#include "railrisk/raster/legend.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <vector>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"

namespace railrisk {

namespace {

using Lines = std::vector<std::string_view>;
using Cells = std::vector<std::string>;

struct Entry {
  std::size_t line = 0;
  double value = 0;
  std::string name;
};
using Entries = std::vector<Entry>;

std::optional<double> number_in(std::string_view text) {
  text = trim(text);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (text.empty() || error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

/// The text before the first of the separators, and the text after it.
std::pair<std::string_view, std::string_view> cut(std::string_view text, std::string_view separators) {
  const std::size_t at = text.find_first_of(separators);
  if (at == std::string_view::npos) return {text, {}};
  return {trim(text.substr(0, at)), trim(text.substr(at + 1))};
}

/// What follows the red, green, blue and perhaps opacity with which the text begins.
std::optional<std::string_view> after_colour(std::string_view text, std::string_view separators) {
  for (int count = 0; count < 4; ++count) {
    const auto [first, rest] = cut(text, separators);
    const std::optional<double> part = number_in(first);
    if (!part || !(*part >= 0 && *part <= 255)) return count == 3 ? std::optional(text) : std::nullopt;
    text = rest;
  }
  return text;
}

/// Beck's lines have a code, then a gap or a description, then a colour.
std::string_view name_after_colon(std::string_view text) {
  const std::size_t bracket = text.rfind('[');
  const bool has_colour = text.ends_with(']') && bracket != std::string_view::npos &&
                          after_colour(text.substr(bracket + 1, text.size() - bracket - 2), " ,").has_value();
  if (has_colour) text = trim(text.substr(0, bracket));
  return text.substr(0, std::min(text.find("  "), text.find('\t')));
}

Entries colon_entries(const Lines& lines) {
  Entries entries;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto [first, rest] = cut(lines[i], ":=");
    const std::optional<double> value = number_in(first);
    if (value && !rest.empty()) entries.push_back({i, *value, std::string(name_after_colon(rest))});
  }
  return entries;
}

/// The value, perhaps a colour, and then the name, which may hold the separator.
Entries plain_entries(const Lines& lines, std::string_view separators) {
  Entries entries;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto [first, rest] = cut(lines[i], separators);
    if (const std::optional<double> value = number_in(first))
      entries.push_back({i, *value, std::string(after_colour(rest, separators).value_or(rest))});
  }
  return entries;
}

Cells cells_of(std::string_view line, char delimiter) {
  Cells cells(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"' && quoted && line.substr(i).starts_with("\"\"")) {
      cells.back() += line[i++];
    } else if (line[i] == '"') {
      quoted = !quoted;
    } else if (line[i] == delimiter && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += line[i];
    }
  }
  for (std::string& cell : cells) cell = std::string(trim(cell));
  return cells;
}

/// The first of the headings that the header has, and whose cell in the row is accepted.
template <class Accept>
std::optional<std::size_t> column_headed(const Cells& header, const Cells& row,
                                         std::initializer_list<std::string_view> headings,
                                         const Accept& accept) {
  for (const std::string_view heading : headings) {
    for (std::size_t i = 0; i < std::min(header.size(), row.size()); ++i) {
      if (equal_ignoring_case(header[i], heading) && accept(i)) return i;
    }
  }
  return std::nullopt;
}

/// The columns of the value and the name, if this is a row of the table.
std::optional<std::pair<std::size_t, std::size_t>> columns_of(const Cells& header, const Cells& row) {
  const auto is_number = [&](std::size_t i) { return number_in(row[i]).has_value(); };
  const std::size_t value =
      column_headed(header, row, {"value", "gridcode", "code", "id", "number", "class"}, is_number)
          .value_or(0);
  if (row.size() < 2 || !is_number(value)) return std::nullopt;
  const auto named = column_headed(header, row, {"zone", "name", "label", "class", "symbol", "code"},
                                   [&](std::size_t i) { return i != value; });
  if (named) return std::pair(value, *named);
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!row[i].empty() && !is_number(i)) return std::pair(value, i);
  }
  // Numbers alone are a value and its name, or a value and its colour.
  if (value == 0 && row.size() < 4) return std::pair(value, std::size_t{1});
  return std::nullopt;
}

Entries table_entries(const Lines& lines, char delimiter) {
  Entries entries;
  Cells header;
  std::optional<std::pair<std::size_t, std::size_t>> columns;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Cells row = cells_of(lines[i], delimiter);
    if (!columns) columns = columns_of(header, row);
    if (!columns && row.size() > 1) header = row;
    if (!columns || row.size() <= std::max(columns->first, columns->second)) continue;
    if (const auto value = number_in(row[columns->first]))
      entries.push_back({i, *value, row[columns->second]});
  }
  return entries;
}

/// By the form that explains the most lines.
Entries entries_of(const Lines& lines) {
  const auto is_qgis_heading = [](std::string_view line) { return line.starts_with("INTERPOLATION:"); };
  if (std::ranges::any_of(lines, is_qgis_heading)) return plain_entries(lines, ",");
  Entries best = colon_entries(lines);
  const auto consider = [&](Entries entries) {
    std::erase_if(entries, [](const Entry& entry) { return entry.name.empty(); });
    if (entries.size() > best.size()) best = std::move(entries);
  };
  for (const char delimiter : {'\t', ';', ','}) consider(table_entries(lines, delimiter));
  if (best.empty()) consider(plain_entries(lines, " \t"));
  return best;
}

}  // namespace

Legend parse_legend(std::string_view text, std::string_view label) {
  Lines lines = split(text, '\n');
  for (std::string_view& line : lines) line = trim(line).starts_with('#') ? "" : trim(line);
  Legend legend;
  for (const Entry& entry : entries_of(lines)) {
    if (!(std::abs(entry.value) < 2e9) || entry.value != std::floor(entry.value)) {
      throw Error(
          fmt::format("{}, line {}: {} is not the whole number of a class. For ranges of values, use the "
                      "setting climate.breaks.",
                      label, entry.line + 1, entry.value));
    }
    const std::string_view name = trim(entry.name);
    if (name.empty()) continue;
    const auto [known, added] = legend.emplace(static_cast<int>(entry.value), name);
    if (!added && known->second != name) {
      throw Error(fmt::format("{}, line {}: the value {} is named '{:.80}', but was named '{:.80}' before.",
                              label, entry.line + 1, known->first, name, known->second));
    }
  }
  if (legend.empty()) {
    throw Error(fmt::format("{}: no line gives a value and its name, as '1: Af' or '1,Af' would.", label));
  }
  return legend;
}

}  // namespace railrisk
