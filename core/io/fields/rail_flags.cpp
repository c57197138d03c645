#include "railrisk/io/fields/rail_flags.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/base/units.h"

namespace railrisk {

namespace {

struct ScopedFlags {
  std::string flags;
  std::vector<double> between;

  bool holds_at(double share) const {
    return between.size() != 2 || (between[0] <= share && share < between[1]);
  }
};

/// Goes by the words alone, as GDAL, DuckDB and pandas each write a list of rules in their own way.
std::vector<ScopedFlags> scoped_flags(std::string_view text) {
  std::vector<ScopedFlags> rules;
  for (const std::string_view rule_text : split(text, '}')) {
    std::string words(rule_text);
    const auto is_punctuation = [](char c) {
      return std::string_view("{[]()\"',:=\n\t").find(c) != std::string_view::npos;
    };
    std::ranges::replace_if(words, is_punctuation, ' ');
    ScopedFlags& rule = rules.emplace_back();
    for (const std::string_view word : split(words, ' ')) {
      double share = 0;
      if (word.starts_with("is_")) {
        rule.flags.append(word) += ' ';
      } else if (std::from_chars(word.data(), word.data() + word.size(), share).ec == std::errc() &&
                 std::isfinite(share)) {
        rule.between.push_back(std::clamp(share, 0.0, 1.0));
      }
    }
  }
  return rules;
}

/// The share of the line's length at each vertex; none for a line without length.
std::vector<double> shares_along(const Line& line) {
  const bool degrees =
      std::ranges::all_of(line, [](Point p) { return std::abs(p.x) <= 180 && std::abs(p.y) <= 90; });
  std::vector<double> along{0};
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double narrowing = degrees ? std::cos((line[i].y + line[i - 1].y) / 2 * radians_per_degree) : 1;
    along.push_back(along.back() +
                    std::hypot((line[i].x - line[i - 1].x) * narrowing, line[i].y - line[i - 1].y));
  }
  const double length = along.back();
  if (!std::isnormal(length)) return {};
  for (double& share : along) share /= length;
  return along;
}

Line part_between(const Line& line, const std::vector<double>& along, double from, double to) {
  const auto point_at = [&](double share) {
    const std::size_t i = std::lower_bound(along.begin() + 1, along.end() - 1, share) - along.begin();
    const double part = along[i] > along[i - 1] ? (share - along[i - 1]) / (along[i] - along[i - 1]) : 0;
    return Point{std::lerp(line[i - 1].x, line[i].x, part), std::lerp(line[i - 1].y, line[i].y, part)};
  };
  // A range mostly ends at a vertex. A second one just beside it would look like a sharp curve.
  const double near = 1e-3 * (to - from);
  Line part{point_at(from)};
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (along[i] > from + near && along[i] < to - near) part.push_back(line[i]);
  }
  part.push_back(point_at(to));
  return part;
}

/// Where the flags may change, from 0 to 1.
std::vector<double> flag_changes(const std::vector<ScopedFlags>& rules) {
  constexpr double same_share = 1e-6;
  std::vector<double> changes{0, 1};
  for (const ScopedFlags& rule : rules) {
    if (rule.between.size() == 2) changes.insert(changes.end(), rule.between.begin(), rule.between.end());
  }
  std::ranges::sort(changes);
  changes.erase(
      std::unique(changes.begin(), changes.end(), [](double a, double b) { return b - a < same_share; }),
      changes.end());
  changes.back() = 1;
  return changes;
}

}  // namespace

void split_at_rail_flags(VectorLayer& layer) {
  const auto flags = std::ranges::find_if(layer.columns, [](const Column& column) {
    return column.type() == ColumnType::Text && equal_ignoring_case(column.name(), "rail_flags");
  });
  if (flags == layer.columns.end() || layer.geometry.empty()) return;
  constexpr std::size_t most_rules = 1000;
  std::vector<std::size_t> rows;
  std::vector<Geometry> shapes;
  Column own_flags(flags->name(), ColumnType::Text);
  for (std::size_t row = 0; row < layer.size(); ++row) {
    Geometry& shape = layer.geometry[row];
    const std::vector<ScopedFlags> rules = scoped_flags(to_text((*flags)[row]));
    const std::vector<double> changes = flag_changes(rules);
    const bool divided = changes.size() > 2 && rules.size() <= most_rules && shape.lines.size() == 1;
    const std::vector<double> along = divided ? shares_along(shape.lines[0]) : std::vector<double>();
    if (along.empty()) {
      rows.push_back(row);
      shapes.push_back(std::move(shape));
      own_flags.push((*flags)[row]);
      continue;
    }
    for (std::size_t i = 1; i < changes.size(); ++i) {
      std::string holding;
      for (const ScopedFlags& rule : rules) {
        if (rule.holds_at((changes[i - 1] + changes[i]) / 2)) holding += rule.flags;
      }
      rows.push_back(row);
      shapes.push_back({.lines = {part_between(shape.lines[0], along, changes[i - 1], changes[i])}});
      own_flags.push(trim(holding));
    }
  }
  layer.geometry = std::move(shapes);
  if (rows.size() == layer.size()) return;
  for (Column& column : layer.columns) column = column.select(rows);
  *flags = std::move(own_flags);
  std::vector<std::int64_t> features(rows.size());
  std::ranges::transform(rows, features.begin(), [&](std::size_t row) { return layer.features[row]; });
  layer.features = std::move(features);
}

}  // namespace railrisk
