#pragma once

// How an input field is declared. Reading, defaults, storing, Explain, scenarios, the what-if form and the
// reference all follow from one Field, and reach its values through typed members, never by name.
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include "railrisk/base/result_table.h"
#include "railrisk/base/settings.h"
#include "railrisk/base/units.h"

namespace railrisk {

enum class FieldType { Text, Number, Whole, Flag, Choice, Date };

/// One of our input fields. A name that ends in `_mph`, `_kmh`, `_m` or `_ft` is also found with the other
/// unit of its pair; values are delivered, and limited, in the unit of the name.
struct FieldSpec {
  std::string name;
  FieldType type = FieldType::Text;
  std::string help;
  double min = 0;  ///< A value outside min..max is impossible: a finding, and unknown.
  double max = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices;
  bool required = false;  ///< An input that has no column for it is an error.
  std::string fallback;   ///< In words, what stands in when it is missing: "from geometry".
  std::vector<std::string> default_settings;  ///< The keys of the settings that hold its default.
};

/// std::monostate is unknown. A choice is its position, a field in mph is a Speed, and text is borrowed.
using FieldValue = std::variant<std::monostate, bool, int, double, Speed, std::string_view>;

inline bool is_known(const FieldValue& value) { return value.index() != 0; }

/// A number in the unit of the field's name, or the position of a choice, as a value of the field.
FieldValue value_from_number(const FieldSpec& field, double number);
/// The value as a results file stores it.
Cell stored_cell(const FieldSpec& field, const FieldValue& value);
/// "yes", "gates", "79 mph (127 km/h)", "6 %"
std::string value_in_words(const FieldSpec& field, std::string_view unit, const FieldValue& value);

/// A data member of `Owner`, plain or optional. Make one with `member<&Owner::name>`.
template <class Owner>
struct Member {
  FieldType type = FieldType::Text;
  FieldValue (*get)(const Owner&) = nullptr;
  /// An unknown value changes nothing.
  void (*set)(Owner&, const FieldValue&) = nullptr;

  explicit operator bool() const { return get != nullptr; }
};

namespace field_detail {

template <class T>
constexpr FieldType type_of = std::is_same_v<T, bool>          ? FieldType::Flag
                              : std::is_enum_v<T>              ? FieldType::Choice
                              : std::is_integral_v<T>          ? FieldType::Whole
                              : std::is_same_v<T, std::string> ? FieldType::Text
                                                               : FieldType::Number;
template <class T>
constexpr FieldType type_of<std::optional<T>> = type_of<T>;

template <class T>
FieldValue read(const T& from) {
  if constexpr (type_of<T> == FieldType::Choice || type_of<T> == FieldType::Whole) {
    return static_cast<int>(from);
  } else if constexpr (type_of<T> == FieldType::Text) {
    return std::string_view(from);
  } else {
    return from;
  }
}

template <class T>
FieldValue read(const std::optional<T>& from) {
  return from ? read(*from) : FieldValue();
}

template <class T>
void write(T& to, const FieldValue& value) {
  if constexpr (type_of<T> == FieldType::Text) {
    to = std::get<std::string_view>(value);
  } else if constexpr (type_of<T> == FieldType::Number) {
    to = std::get<T>(value);
  } else {
    const bool* flag = std::get_if<bool>(&value);
    to = static_cast<T>(flag != nullptr ? int{*flag} : std::get<int>(value));
  }
}

template <class T>
void write(std::optional<T>& to, const FieldValue& value) {
  write(to.emplace(), value);
}

template <auto pointer, class Owner, class T>
constexpr Member<Owner> make_member(T Owner::* /*for its types*/) {
  return {type_of<T>, [](const Owner& owner) { return read(owner.*pointer); },
          [](Owner& owner, const FieldValue& value) {
            if (is_known(value)) write(owner.*pointer, value);
          }};
}

}  // namespace field_detail

template <auto pointer>
inline constexpr auto member = field_detail::make_member<pointer>(pointer);

/// The column in which results keep the value that was used.
struct StoredAs {
  std::string help;
  std::string column;  ///< If it is not the field's name.
  bool nullable = false;
  bool added_later = false;  ///< Files of earlier releases lack the column.
};

/// The key by which a scenario changes the field, and its row in the what-if form.
struct ScenarioKey {
  int position = std::numeric_limits<int>::max();  ///< In the form, and in the column `changes`.
  // Where these differ from the field's:
  std::string key;
  std::string label;
  std::optional<FieldType> type;
  std::optional<double> max;
  std::string widget;  ///< Names the row, and the unit that it remembers. By default the key.
};

/// A field of the rows `Inputs`, whose model reads `Used` and marks what it assumed with the enum `Mark`.
template <class Inputs, class Used, class Mark>
struct Field {
  FieldSpec spec;  ///< Its type follows from `given`, and its default_settings from the settings below.
  std::string label;
  std::string unit;
  Member<Inputs> given;  ///< None for a field that its job reads itself.
  Member<Used> used;
  std::optional<Mark> mark;
  /// Makes the setting PREFIX.NAME, whose value stands in wherever the field is unknown.
  std::optional<SettingValue> default_value;
  std::string default_help;  ///< If it is not the field's help.
  /// For a default that depends on other fields: the settings that the model's own rule reads.
  std::vector<SettingSpec> rule_settings;
  /// The values that bound the risk where the field is assumed.
  FieldValue best;
  FieldValue worst;
  std::optional<StoredAs> stored;
  std::optional<ScenarioKey> scenario;

  /// With the type of the model's value, which may be simpler than the source's.
  FieldSpec used_spec() const {
    FieldSpec simpler = spec;
    if (used) simpler.type = used.type;
    return simpler;
  }
  const std::string& column() const { return stored->column.empty() ? spec.name : stored->column; }
};

SettingSpec default_setting(const FieldSpec& field, const SettingValue& value, const std::string& help);
/// The value of the setting that a field's `default_value` makes.
FieldValue default_of(const FieldSpec& field, const Settings& settings);
ColumnSpec stored_column(const FieldSpec& field, std::string_view label, std::string_view unit,
                         const StoredAs& stored);
/// Puts the settings of each section together, in the order in which the sections first occur.
void group_by_section(std::vector<SettingSpec>& specs);

/// Fills in what follows from the declarations. `prefix` starts the keys of defaults: "defaults.".
template <class AnyField>
std::vector<AnyField> completed(std::vector<AnyField> fields, const std::string& prefix) {
  for (AnyField& field : fields) {
    if (field.given) field.spec.type = field.given.type;
    if (field.default_value) field.spec.default_settings.push_back(prefix + field.spec.name);
    for (SettingSpec& setting : field.rule_settings) {
      setting.key.insert(0, prefix);
      field.spec.default_settings.push_back(setting.key);
    }
  }
  return fields;
}

template <class AnyField>
std::vector<FieldSpec> specs_of(const std::vector<AnyField>& fields) {
  std::vector<FieldSpec> specs;
  specs.reserve(fields.size());
  for (const AnyField& field : fields) specs.push_back(field.spec);
  return specs;
}

template <class AnyField>
std::vector<SettingSpec> default_settings_of(const std::vector<AnyField>& fields) {
  std::vector<SettingSpec> specs;
  for (const AnyField& field : fields) {
    if (field.default_value)
      specs.push_back(default_setting(field.spec, *field.default_value, field.default_help));
    specs.insert(specs.end(), field.rule_settings.begin(), field.rule_settings.end());
  }
  group_by_section(specs);
  return specs;
}

}  // namespace railrisk
