#include "railrisk/base/field.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace railrisk {

FieldValue value_from_number(const FieldSpec& field, double number) {
  if (field.type == FieldType::Flag) return number != 0;
  if (field.type != FieldType::Number) return static_cast<int>(std::min(number, 1e9));
  if (field.name.ends_with("_mph")) return Speed::from_mph(number);
  return number;
}

Cell stored_cell(const FieldSpec& field, const FieldValue& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return std::int64_t{*flag};
  if (const auto* whole = std::get_if<int>(&value))
    return field.type == FieldType::Choice ? Cell(field.choices[*whole]) : Cell(std::int64_t{*whole});
  if (const auto* number = std::get_if<double>(&value)) return *number;
  // Rounded, so that 79 mph does not come back from metres a second as 78.99999999999999.
  if (const auto* speed = std::get_if<Speed>(&value)) return std::round(speed->mph() * 1e9) / 1e9;
  if (const auto* text = std::get_if<std::string_view>(&value)) return *text;
  return {};
}

std::string value_in_words(const FieldSpec& field, std::string_view unit, const FieldValue& value) {
  if (!is_known(value)) return "unknown";
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "yes" : "no";
  if (const auto* speed = std::get_if<Speed>(&value))
    return fmt::format("{:.0f} mph ({:.0f} km/h)", speed->mph(), speed->kmh());
  const auto* number = std::get_if<double>(&value);
  const std::string text =
      number != nullptr ? fmt::format("{:g}", *number) : to_text(stored_cell(field, value));
  return unit.empty() ? text : fmt::format("{} {}", text, unit);
}

SettingSpec default_setting(const FieldSpec& field, const SettingValue& value, const std::string& help) {
  SettingSpec setting{.key = field.default_settings.front(),
                      .default_value = value,
                      .help = help.empty() ? field.help : help};
  if (std::holds_alternative<std::string>(value)) setting.choices = field.choices;
  if (std::holds_alternative<double>(value)) {
    setting.min = field.min;
    setting.max = field.max;
    setting.whole = field.type == FieldType::Whole;
  }
  return setting;
}

FieldValue default_of(const FieldSpec& field, const Settings& settings) {
  const std::string& key = field.default_settings.front();
  const SettingValue& like = std::ranges::find(settings.specs(), key, &SettingSpec::key)->default_value;
  if (std::holds_alternative<bool>(like)) return settings.flag(key);
  if (field.type == FieldType::Text) return std::string_view(settings.text(key));
  return value_from_number(field,
                           field.type == FieldType::Choice ? settings.choice(key) : settings.number(key));
}

ColumnSpec stored_column(const FieldSpec& field, std::string_view label, std::string_view unit,
                         const StoredAs& stored) {
  const ColumnType type = field.type == FieldType::Number  ? ColumnType::Real
                          : field.type == FieldType::Whole ? ColumnType::Integer
                          : field.type == FieldType::Flag  ? ColumnType::Flag
                                                           : ColumnType::Text;
  return {stored.column.empty() ? field.name : stored.column, type,
          unit.empty() ? std::string(label) : fmt::format("{} ({})", label, unit),
          stored.help.empty() ? field.help : stored.help};
}

void group_by_section(std::vector<SettingSpec>& specs) {
  const auto section = [](const SettingSpec& spec) { return spec.key.substr(0, spec.key.rfind('.')); };
  for (auto rest = specs.begin(); rest != specs.end();) {
    const std::string first = section(*rest);
    rest = std::stable_partition(rest, specs.end(),
                                 [&](const SettingSpec& spec) { return section(spec) == first; });
  }
}

}  // namespace railrisk
