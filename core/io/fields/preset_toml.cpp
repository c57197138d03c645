// Reads presets from TOML.
#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/column.h"
#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/io/fields/preset.h"

namespace railrisk {

namespace {

using Texts = std::vector<std::string>;

/// The elements of a list; anything else counts as a list of one.
std::vector<const toml::node*> elements(const toml::node* node) {
  if (!node) return {};
  if (!node->is_array()) return {node};
  std::vector<const toml::node*> result;
  for (const toml::node& element : *node->as_array()) result.push_back(&element);
  return result;
}

class PresetReader {
 public:
  PresetReader(std::string file, bool built_in) : file_(std::move(file)), built_in_(built_in) {}

  std::vector<Preset> read_all(const toml::table& document) const {
    std::vector<Preset> presets;
    for (const auto& [name, node] : entries(document.get("presets"), "presets")) {
      presets.push_back(read_preset(name, *node));
    }
    return presets;
  }

 private:
  std::string place(const toml::node& node) const {
    return fmt::format("{}, line {}", file_, node.source().begin.line);
  }

  [[noreturn]] void fail(const toml::node& node, const std::string& cause) const {
    throw Error(fmt::format("{}: {}", place(node), cause));
  }

  std::vector<std::pair<std::string, const toml::node*>> entries(const toml::node* node,
                                                                 std::string_view what) const {
    if (!node) return {};
    if (!node->is_table()) fail(*node, fmt::format("'{}' must be a table of names and values.", what));
    std::vector<std::pair<std::string, const toml::node*>> result;
    for (const auto& [key, value] : *node->as_table()) result.emplace_back(key.str(), &value);
    return result;
  }

  const toml::table& table_with_keys(const toml::node& node, std::string_view what, const Texts& keys) const {
    for (const auto& [key, value] : entries(&node, what)) {
      if (std::ranges::count(keys, key) > 0) continue;
      fail(*value, fmt::format("'{}' is not a key of '{}'.{}", key, what, suggestion(key, keys)));
    }
    return *node.as_table();
  }

  std::string text(const toml::node& node) const {
    if (node.is_string()) return std::string(trim(node.as_string()->get()));
    if (node.is_integer()) return to_text(node.as_integer()->get());
    if (node.is_floating_point()) return to_text(node.as_floating_point()->get());
    if (node.is_boolean()) return node.as_boolean()->get() ? "true" : "false";
    fail(node, "expected text in quotes or a number. A name with a dot in it needs quotes too.");
  }

  std::optional<std::string> text(const toml::table& table, std::string_view key) const {
    return table.contains(key) ? std::optional(text(*table.get(key))) : std::nullopt;
  }

  Texts texts(const toml::node* node) const {
    Texts result;
    for (const toml::node* element : elements(node)) result.push_back(text(*element));
    return result;
  }

  std::optional<double> number(const toml::table& table, std::string_view key) const {
    const toml::node* node = table.get(key);
    if (!node) return std::nullopt;
    const auto value = node->is_number() ? node->value<double>() : std::nullopt;
    if (!value || !std::isfinite(*value) || *value == 0) {
      fail(*node, fmt::format("'{}' must be a number other than 0.", key));
    }
    return value;
  }

  std::vector<Condition> conditions(const toml::table& table, std::string_view key) const {
    std::vector<Condition> result;
    for (const auto& [column, values] : entries(table.get(key), key))
      result.push_back({column, texts(values)});
    return result;
  }

  void read_notation(const toml::table& table, Rule& rule) const {
    rule.scale = number(table, "scale").value_or(1);
    rule.scale_if_above = number(table, "scale_if_above");
    if (const auto unit = text(table, "unit")) {
      rule.unit = find_unit(*unit);
      if (!rule.unit)
        fail(table, fmt::format("'{}' is not a unit. Use mph, km/h, m/s, m, ft, km or mi.", *unit));
    }
    if (const auto separator = text(table, "separator")) {
      if (separator->size() != 1) fail(table, "'separator' must be one character.");
      rule.separator = separator->front();
    }
    if (const auto order = text(table, "date_order")) {
      if (order != "day_first" && order != "month_first") {
        fail(table, "'date_order' must be day_first or month_first.");
      }
      rule.date_order = order == "day_first" ? DateOrder::DayFirst : DateOrder::MonthFirst;
    }
  }

  Rule read_rule(const toml::node& node, const std::string& field) const {
    Rule rule{.user_place = built_in_ ? "" : place(node)};
    if (node.is_string()) {
      rule.columns = {text(node)};
      return rule;
    }
    if (!node.is_table())
      fail(node, "a rule is a column's name in quotes, or a table such as { value = 5 }.");
    const toml::table& table =
        table_with_keys(node, field,
                        {"column", "sum", "highest", "value", "plus", "values", "other", "unknown", "scale",
                         "scale_if_above", "unit", "separator", "date_order", "when", "unless"});
    rule.constant = text(table, "value");
    int sources = rule.constant ? 1 : 0;
    for (const auto& [key, combine] :
         {std::pair{"column", Rule::Combine::Single}, std::pair{"sum", Rule::Combine::Sum},
          std::pair{"highest", Rule::Combine::Highest}}) {
      if (!table.contains(key)) continue;
      rule.columns = texts(table.get(key));
      rule.combine = combine;
      ++sources;
    }
    if (sources != 1 || (rule.columns.empty() && !rule.constant)) {
      fail(node, fmt::format("a rule for '{}' needs exactly one of column, sum, highest and value.", field));
    }
    rule.plus = texts(table.get("plus"));
    if (!rule.plus.empty() && rule.combine != Rule::Combine::Sum) fail(node, "'plus' belongs with 'sum'.");
    for (const auto& [from, to] : entries(table.get("values"), "values")) {
      rule.values.emplace_back(trim(from), text(*to));
    }
    rule.other = text(table, "other");
    rule.unknown = texts(table.get("unknown"));
    rule.when = conditions(table, "when");
    rule.unless = conditions(table, "unless");
    read_notation(table, rule);
    return rule;
  }

  std::vector<Rule> read_rules(const toml::node& node, const std::string& field) const {
    std::vector<Rule> rules;
    for (const toml::node* element : elements(&node)) {
      const Rule rule = read_rule(*element, field);
      if (rule.combine != Rule::Combine::Single || rule.constant) {
        rules.push_back(rule);
        continue;
      }
      for (const std::string& column : rule.columns) rules.emplace_back(rule).columns = {column};
    }
    if (rules.empty()) fail(node, fmt::format("'{}' has no rule.", field));
    return rules;
  }

  KeepRule read_keep(const toml::node& node) const {
    const toml::table& table = table_with_keys(node, "keep", {"column", "values", "reason", "quiet"});
    const auto column = text(table, "column");
    if (!column || !table.contains("values")) fail(node, "'keep' needs a column and its values.");
    if (table.contains("quiet") && !table["quiet"].is_boolean()) fail(node, "'quiet' must be true or false.");
    return {{*column, texts(table.get("values"))},
            text(table, "reason").value_or("not among the values to keep"),
            table["quiet"].value_or(false)};
  }

  Preset read_preset(const std::string& name, const toml::node& node) const {
    const toml::table& table = table_with_keys(
        node, "presets." + name, {"title", "input", "recognise", "columns", "ignore", "keep", "fields"});
    Preset preset{.name = lower(name),
                  .title = text(table, "title").value_or(""),
                  .input = lower(text(table, "input").value_or("")),
                  .user_place = built_in_ ? "" : place(node),
                  .ignore = texts(table.get("ignore"))};
    if (preset.input.empty()) {
      fail(node, fmt::format(R"(the preset '{}' must name its input, as in input = "crossings".)", name));
    }
    for (const auto& [column, names] : entries(table.get("columns"), "columns")) {
      preset.columns[column] = texts(names);
    }
    for (const toml::node* any : elements(table.get("recognise"))) preset.recognise.push_back(texts(any));
    for (const toml::node* keep : elements(table.get("keep"))) preset.keep.push_back(read_keep(*keep));
    for (const auto& [field, rules] : entries(table.get("fields"), "fields")) {
      preset.fields[lower(field)] = read_rules(*rules, field);
    }
    return preset;
  }

  std::string file_;
  bool built_in_;
};

std::vector<Preset> parse(std::string_view name, std::string_view text, bool built_in) {
  try {
    return PresetReader(std::string(name), built_in).read_all(toml::parse(text));
  } catch (const toml::parse_error& error) {
    throw Error(fmt::format("{}, line {}: {}", name, error.source().begin.line, error.description()));
  }
}

}  // namespace

std::vector<Preset> parse_presets(const SettingsFile& file) { return parse(file.name, file.text, false); }

const std::vector<Preset>& built_in_presets() {
  static const std::vector<Preset> presets = [] {
    std::vector<Preset> all;
    for (const EmbeddedFile& file : built_in_preset_files()) {
      for (Preset& preset : parse(file.name, file.text, true)) all.push_back(std::move(preset));
    }
    return all;
  }();
  return presets;
}

}  // namespace railrisk
