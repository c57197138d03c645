// Reads presets from TOML.
#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"
#include "railrisk/io/fields/preset.h"

namespace railrisk {

namespace {

/// The elements of a list; anything else counts as a list of one.
std::vector<TomlEntry> elements(const std::optional<TomlEntry>& entry) {
  if (!entry) return {};
  return entry->is_list() ? entry->list() : std::vector{*entry};
}

/// By name, so that the order in the file decides nothing.
std::vector<TomlEntry> members_by_name(const std::optional<TomlEntry>& table) {
  if (!table) return {};
  std::vector<TomlEntry> members = table->members();
  std::ranges::sort(members, {}, &TomlEntry::key);
  return members;
}

std::string word_of(const TomlEntry& entry) { return std::string(trim(entry.scalar())); }

std::optional<std::string> word_of(const TomlEntry& table, const std::string& key) {
  const std::optional<TomlEntry> entry = table.find(key);
  return entry ? std::optional(word_of(*entry)) : std::nullopt;
}

std::vector<std::string> words_of(const std::optional<TomlEntry>& entry) {
  std::vector<std::string> words;
  for (const TomlEntry& element : elements(entry)) words.push_back(word_of(element));
  return words;
}

std::optional<double> factor_of(const TomlEntry& table, const std::string& key) {
  const std::optional<TomlEntry> entry = table.find(key);
  if (!entry) return std::nullopt;
  if (entry->number() == 0) entry->refuse(fmt::format("'{}' must be a number other than 0.", key));
  return entry->number();
}

bool is_set(const TomlEntry& table, const std::string& key) {
  const std::optional<TomlEntry> entry = table.find(key);
  return entry && entry->flag();
}

std::vector<Condition> conditions_of(const std::optional<TomlEntry>& table) {
  std::vector<Condition> conditions;
  for (const TomlEntry& column : members_by_name(table))
    conditions.push_back({column.key(), words_of(column)});
  return conditions;
}

void read_notation(const TomlEntry& table, Rule& rule) {
  rule.scale = factor_of(table, "scale").value_or(1);
  rule.scale_if_above = factor_of(table, "scale_if_above");
  if (const auto unit = word_of(table, "unit")) {
    rule.unit = find_unit(*unit);
    if (!rule.unit)
      table.refuse(fmt::format("'{}' is not a unit. Use mph, km/h, m/s, m, ft, km or mi.", *unit));
  }
  if (const auto separator = word_of(table, "separator")) {
    if (separator->size() != 1) table.refuse("'separator' must be one character.");
    rule.separator = separator->front();
  }
  rule.member = word_of(table, "member").value_or("");
  rule.chainage = is_set(table, "chainage");
  if (const auto order = table.find("date_order"))
    rule.date_order =
        order->choice({"day_first", "month_first"}) == 0 ? DateOrder::DayFirst : DateOrder::MonthFirst;
}

Rule read_rule(const TomlEntry& entry, bool built_in) {
  Rule rule{.user_place = built_in ? "" : entry.place()};
  if (entry.is_text()) {
    rule.columns = {word_of(entry)};
    return rule;
  }
  if (!entry.is_table())
    entry.refuse("a rule is a column's name in quotes, or a table such as { value = 5 }.");
  entry.allow_only({"column", "sum", "highest", "value", "plus", "values", "other", "unknown", "scale",
                    "scale_if_above", "unit", "separator", "member", "chainage", "date_order", "when",
                    "unless"});
  const TomlEntry source = entry.one_of({"column", "sum", "highest", "value"});
  if (source.key() == "value") {
    rule.constant = word_of(source);
  } else {
    rule.columns = words_of(source);
    if (rule.columns.empty()) source.refuse(fmt::format("'{}' names no column.", source.key()));
    if (source.key() == "sum") rule.combine = Rule::Combine::Sum;
    if (source.key() == "highest") rule.combine = Rule::Combine::Highest;
  }
  rule.plus = words_of(entry.find("plus"));
  if (!rule.plus.empty() && rule.combine != Rule::Combine::Sum) entry.refuse("'plus' belongs with 'sum'.");
  for (const TomlEntry& value : members_by_name(entry.find("values")))
    rule.values.emplace_back(trim(value.key()), word_of(value));
  rule.other = word_of(entry, "other");
  rule.unknown = words_of(entry.find("unknown"));
  rule.when = conditions_of(entry.find("when"));
  rule.unless = conditions_of(entry.find("unless"));
  read_notation(entry, rule);
  return rule;
}

std::vector<Rule> read_rules(const TomlEntry& field, bool built_in) {
  std::vector<Rule> rules;
  for (const TomlEntry& element : elements(field)) {
    const Rule rule = read_rule(element, built_in);
    if (rule.combine != Rule::Combine::Single || rule.constant) {
      rules.push_back(rule);
      continue;
    }
    for (const std::string& column : rule.columns) rules.emplace_back(rule).columns = {column};
  }
  if (rules.empty()) field.refuse(fmt::format("'{}' has no rule.", field.key()));
  return rules;
}

KeepRule read_keep(const TomlEntry& entry) {
  entry.allow_only({"column", "values", "except", "reason", "quiet"});
  const bool except = entry.find("except").has_value();
  const TomlEntry values = except ? entry.one_of({"values", "except"}) : entry.need("values");
  return {{word_of(entry.need("column")), words_of(values)},
          word_of(entry, "reason").value_or("not among the values to keep"),
          is_set(entry, "quiet"),
          except};
}

Caveat read_caveat(const TomlEntry& entry) {
  entry.allow_only({"without", "field", "text"});
  return {words_of(entry.need("without")), lower(word_of(entry, "field").value_or("")),
          word_of(entry.need("text"))};
}

Preset read_preset(const TomlEntry& entry, bool built_in) {
  entry.allow_only({"title", "input", "also_for", "recognise", "recognise_values", "columns", "by_values",
                    "ignore", "keep", "may_be_empty", "caveats", "fields"});
  Preset preset{.name = lower(entry.key()),
                .title = word_of(entry, "title").value_or(""),
                .input = lower(word_of(entry, "input").value_or("")),
                .user_place = built_in ? "" : entry.place(),
                .by_values = conditions_of(entry.find("by_values")),
                .ignore = words_of(entry.find("ignore")),
                .may_be_empty = is_set(entry, "may_be_empty")};
  preset.also_for = words_of(entry.find("also_for"));
  if (preset.input.empty())
    entry.refuse(
        fmt::format(R"(the preset '{}' must name its input, as in input = "crossings".)", entry.key()));
  for (const TomlEntry& column : members_by_name(entry.find("columns")))
    preset.columns[column.key()] = words_of(column);
  for (const TomlEntry& any : elements(entry.find("recognise"))) preset.recognise.push_back(words_of(any));
  for (const TomlEntry& all : elements(entry.find("recognise_values")))
    preset.recognise_values.push_back(conditions_of(all));
  for (const TomlEntry& caveat : elements(entry.find("caveats")))
    preset.caveats.push_back(read_caveat(caveat));
  for (const TomlEntry& keep : elements(entry.find("keep"))) preset.keep.push_back(read_keep(keep));
  for (const TomlEntry& field : members_by_name(entry.find("fields")))
    preset.fields[lower(field.key())] = read_rules(field, built_in);
  return preset;
}

std::vector<Preset> presets_in(std::string_view name, std::string_view text, bool built_in) {
  std::vector<Preset> presets;
  for (const TomlEntry& preset :
       members_by_name(TomlEntry::parse(std::string(name), "settings", text).find("presets")))
    presets.push_back(read_preset(preset, built_in));
  return presets;
}

}  // namespace

std::vector<Preset> parse_presets(const SettingsFile& file) {
  return presets_in(file.name, file.text, false);
}

const std::vector<Preset>& built_in_presets() {
  static const std::vector<Preset> presets = [] {
    std::vector<Preset> all;
    for (const EmbeddedFile& file : built_in_preset_files()) {
      for (Preset& preset : presets_in(file.name, file.text, true)) all.push_back(std::move(preset));
    }
    return all;
  }();
  return presets;
}

}  // namespace railrisk
