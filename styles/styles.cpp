#include "railrisk/styles/styles.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <stdexcept>

#include "railrisk/base/embedded_file.h"
#include "railrisk/base/text.h"
#include "railrisk/styles/level_colours.h"
#include "railrisk/styles/style_lists.h"
#include "railrisk/styles/unknown_look.h"

namespace railrisk {

std::span<const EmbeddedFile> style_files();

namespace {

using styling::Values;

std::string_view shared_part(std::string_view name) {
  const std::string file_name = fmt::format("_{}.qml", name);
  const auto files = style_files();
  const auto found = std::ranges::find(files, std::string_view(file_name), &EmbeddedFile::name);
  if (found == files.end()) throw std::logic_error(fmt::format("a style uses the unknown name '{}'", name));
  return trim(found->text);
}

/// A level's range in words. `break_in_lower` says which level takes a value that equals a break.
std::string range_of(const std::vector<double>& breaks, std::size_t level, bool break_in_lower) {
  if (level == 1) return fmt::format("{} {}", break_in_lower ? "up to" : "under", breaks.at(0));
  const double from = breaks.at(level - 2);
  if (level > breaks.size())
    return break_in_lower ? fmt::format("over {}", from) : fmt::format("{} or more", from);
  return break_in_lower ? fmt::format("over {} to {}", from, breaks[level - 1])
                        : fmt::format("{} to under {}", from, breaks[level - 1]);
}

bool lacks_field(const ResultTable& table, const Values& values) {
  const auto field = values.find("field");
  return field != values.end() &&
         std::ranges::count(table.spec.columns, field->second, &ColumnSpec::name) == 0;
}

Values starting_values() {
  return {{"labels", "0"},
          {"unknown_if", "FALSE"},
          {"unknown", "Not scored"},
          {"along", "route_from_m"},
          {"unknown_colour", std::string(unknown_colour)},
          {"unknown_ground", std::string(unknown_ground)},
          {"ata_remedy", std::string(ata_remedy)},
          {"lc_remedy", std::string(lc_remedy)}};
}

styling::TemplateSource source_for(const ResultTable& table, const Settings& settings) {
  const auto value = [&table, &settings](std::string_view name, std::string_view word, const Values& values) {
    // A style that is left out needs none of its settings.
    if (lacks_field(table, values)) return std::string();
    if (name == "up_to" || name == "under") {
      return range_of(settings.numbers(word), std::stoul(values.at("level")), name == "up_to");
    }
    if (name == "setting") return styling::literal(settings.written(word));
    if (name == "level_colour") return std::string(level_looks.at(std::stoul(std::string(word))).colour);
    return std::string(shared_part(name));
  };
  const auto list = [&table](std::string_view name, std::string_view word) {
    if (name == "levels") return styling::level_items();
    if (name == "columns") return styling::column_items(table);
    if (name == "categories") return styling::category_items(table, word);
    throw std::logic_error(fmt::format("a style uses the unknown list '{}'", name));
  };
  return {value, list};
}

std::string_view geometry_word(Shape shape) {
  return shape == Shape::Points ? "points" : shape == Shape::Lines ? "lines" : "polygons";
}

}  // namespace

std::vector<LayerStyle> styles_for(const ResultTable& table, const Settings& settings) {
  const styling::TemplateSource source = source_for(table, settings);
  std::vector<LayerStyle> styles;
  const auto add = [&](std::string_view text) {
    Values values = starting_values();
    const std::string body = styling::fill_template(text, values, source);
    if (lacks_field(table, values)) return;
    if (values.contains("geometry") && values["geometry"] != geometry_word(table.spec.shape)) return;
    const std::string head = styling::fill_template(shared_part("head"), values, source);
    styles.push_back({values.at("name"), values["description"], fmt::format("{}{}</qgis>\n", head, body)});
  };

  for (const EmbeddedFile& file : style_files()) {
    if (table.spec.shape != Shape::None && file.name.starts_with(table.spec.name + ".")) add(file.text);
  }
  if (styles.empty()) add(shared_part("plain"));
  return styles;
}

}  // namespace railrisk
