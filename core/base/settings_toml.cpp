// The members of Settings that read and write TOML.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <sstream>

#include "railrisk/base/error.h"
#include "railrisk/base/settings.h"
#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"
#include "railrisk/base/toml_parse.h"
#include "railrisk/base/version.h"

namespace railrisk {

namespace {

template <class T>
std::optional<SettingValue> read_as(const toml::node& node, const T& /*like*/) {
  if (std::is_same_v<T, bool> != node.is_boolean()) return std::nullopt;
  if (const std::optional<T> value = node.value<T>()) return *value;
  return std::nullopt;
}

template <class T>
std::optional<SettingValue> read_as(const toml::node& node, const std::vector<T>& /*like*/) {
  if (!node.is_array()) return std::nullopt;
  std::vector<T> values;
  for (const toml::node& element : *node.as_array()) {
    const auto value = read_as(element, T{});
    if (!value) return std::nullopt;
    values.push_back(std::get<T>(*value));
  }
  return values;
}

Error wrong_type(const SettingSpec& spec) {
  constexpr std::array<const char*, std::variant_size_v<SettingValue>> expected{
      "true or false", "a number, with a decimal point and no unit", "text in quotes",
      "a list of numbers, such as [1, 2.5]", R"(a list of texts, such as ["a", "b"])"};
  return Error(fmt::format("{} must be {}.", spec.key, expected[spec.default_value.index()]));
}

SettingValue read_value(const SettingSpec& spec, const toml::node& node) {
  auto value = std::visit([&](const auto& like) { return read_as(node, like); }, spec.default_value);
  if (!value) throw wrong_type(spec);
  return std::move(*value);
}

/// A value typed on a command line, where a shell has usually taken the quotes away.
SettingValue typed_value(const SettingSpec& spec, std::string_view typed) {
  const bool quoted = typed.find('"') != std::string_view::npos;
  if (std::holds_alternative<std::string>(spec.default_value) && !typed.starts_with('"')) {
    return std::string(typed);
  }
  const bool is_texts = std::holds_alternative<std::vector<std::string>>(spec.default_value);
  const bool is_list = is_texts || std::holds_alternative<std::vector<double>>(spec.default_value);
  if (is_list && typed.starts_with('[') && typed.ends_with(']')) typed = typed.substr(1, typed.size() - 2);
  if (is_texts && !quoted) {
    std::vector<std::string> texts;
    for (const std::string_view part : split(typed, ',')) {
      if (!trim(part).empty()) texts.emplace_back(trim(part));
    }
    return texts;
  }
  if (std::holds_alternative<bool>(spec.default_value)) {
    const std::string word = lower(typed);
    if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
    if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  }
  toml::table table;
  try {
    table = parse_toml("--set", is_list ? fmt::format("v = [{}]", typed) : fmt::format("v = {}", typed));
  } catch (const Error&) {
    throw wrong_type(spec);
  }
  // After a line end, the text could go on with further keys.
  if (table.size() != 1) throw wrong_type(spec);
  return read_value(spec, *table.get("v"));
}

void check_format_version(const toml::node& node) {
  const auto found = node.value<int>();
  if (!found || *found < 1) throw Error("format_version must be a whole number from 1.");
  if (*found > format_version) {
    throw Error(
        fmt::format("These settings have format version {}, and this RailRisk reads up to {}. "
                    "Use a newer RailRisk.",
                    *found, format_version));
  }
}

void collect_values(const toml::table& table, const std::string& prefix,
                    std::vector<std::pair<std::string, const toml::node*>>& out) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + lower(name.str());
    if (key == "presets") continue;
    if (node.is_table()) {
      collect_values(*node.as_table(), key + ".", out);
    } else {
      out.emplace_back(key, &node);
    }
  }
}

std::string write_value(bool flag) { return flag ? "true" : "false"; }

std::string write_value(double number) { return fmt::format("{}", number); }

std::string write_value(const std::string& text) { return toml_quoted(text); }

template <class T>
std::string write_value(const std::vector<T>& list) {
  std::vector<std::string> parts;
  parts.reserve(list.size());
  for (const T& element : list) parts.push_back(write_value(element));
  return "[" + join(parts, ", ") + "]";
}

std::string as_comment(std::string_view text) {
  constexpr std::size_t width = 100;
  std::string comment;
  std::string line = "#";
  for (const std::string_view word : split(text, ' ')) {
    if (line.size() + word.size() >= width) comment += std::exchange(line, "#") + '\n';
    line.append(" ").append(word);
  }
  return comment + line + '\n';
}

std::string presets_of(const std::vector<SettingsFile>& files) {
  toml::table presets;
  for (const SettingsFile& file : files) {
    const toml::table parsed = parse_toml(file.name, file.text);
    if (const toml::table* found = parsed["presets"].as_table()) {
      for (const auto& [name, preset] : *found) presets.insert_or_assign(name, preset);
    }
  }
  if (presets.empty()) return {};
  std::ostringstream out;
  out << '\n' << toml::table{{"presets", presets}} << '\n';
  return out.str();
}

std::string section_of(const std::string& key) { return key.substr(0, key.rfind('.')); }

}  // namespace

void Settings::load(SettingsFile file) {
  const toml::table table = parse_toml(file.name, file.text);
  std::vector<std::pair<std::string, const toml::node*>> values;
  collect_values(table, "", values);
  // The version first: a newer file's unknown keys are not the user's mistake.
  std::stable_partition(values.begin(), values.end(),
                        [](const auto& entry) { return entry.first == "format_version"; });
  for (const auto& [key, node] : values) {
    try {
      if (key == "format_version") {
        check_format_version(*node);
      } else {
        const std::size_t at = position(key);
        assign(at, read_value(specs_[at], *node));
      }
    } catch (const Error& error) {
      throw Error(fmt::format("{}, line {}: {}", file.name, node->source().begin.line, error.what()));
    }
  }
  files_.push_back(std::move(file));
}

void Settings::set(std::string_view key, std::string_view value) {
  try {
    const std::size_t at = position(lower(trim(key)));
    assign(at, typed_value(specs_[at], trim(value)));
  } catch (const Error& error) {
    throw UsageError(fmt::format("--set {:.200}={:.200}: {}", key, value, error.what()));
  }
}

std::string Settings::written(std::string_view key) const {
  return std::visit([](const auto& value) { return write_value(value); }, values_[position(key)]);
}

std::string Settings::to_toml() const {
  std::vector<std::string> sections;
  for (const SettingSpec& spec : specs_) {
    if (std::ranges::count(sections, section_of(spec.key)) == 0) sections.push_back(section_of(spec.key));
  }
  std::string out = fmt::format(
      "# RailRisk settings. Keep only the lines that you change.\nformat_version = {}\n", format_version);
  for (const std::string& section : sections) {
    out += fmt::format("\n[{}]\n", section);
    for (const SettingSpec& spec : specs_) {
      if (section_of(spec.key) != section) continue;
      out += as_comment(spec.choices.empty() ? spec.help
                                             : spec.help + " One of: " + join(spec.choices, ", ") + ".");
      out += fmt::format("{} = {}\n", spec.key.substr(section.size() + 1), written(spec.key));
    }
  }
  return out + presets_of(files_);
}

}  // namespace railrisk
