#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "railrisk/io/fields/preset.h"
#include "railrisk/io/input_spec.h"

namespace railrisk {

/// Where one field comes from.
struct FieldMatch {
  enum class Origin { None, Chosen, OwnName, Preset };

  FieldSpec field;
  Origin origin = Origin::None;
  /// Tried in order for each row. They name columns as the source spells them.
  std::vector<Rule> rules;
  /// What was taken for granted in matching, in words; usually empty.
  std::string assumption;

  /// The columns that its values come from.
  std::vector<std::string> columns() const;
};

struct CoordinateMatch {
  FieldMatch x;
  FieldMatch y;
  bool degrees = false;  ///< The columns' names say longitude and latitude.
};

/// How an input's columns translate into our fields.
struct FieldPlan {
  /// Empty if none. A user's preset on top of a built-in one reads "narn+mine".
  std::string preset;
  std::string preset_title;
  std::vector<FieldMatch> fields;              ///< One for each field of the spec, in its order.
  std::optional<CoordinateMatch> coordinates;  ///< Columns that can place the rows of Points or a Table.
  std::vector<KeepRule> keep;
  bool may_be_empty = false;
  std::vector<Caveat> caveats;  ///< Those that hold for this file.
  std::vector<std::string> warnings;

  /// Every column that is read, conditions included.
  std::vector<std::string> columns_read() const;
};

/// Matches columns to fields, as read_records() does. `chosen` is Input::fields, in which an empty column
/// turns a field off. With `projected`, x and y go before longitude and latitude. Without `table` the names
/// alone decide, so that a preset which goes by values is missed.
/// Throws Error for an unknown field or column, and for a faulty preset.
FieldPlan plan_fields(const InputSpec& spec, const std::vector<std::string>& columns,
                      const Settings& settings, const std::map<std::string, std::string>& chosen = {},
                      bool projected = false, const SourceTable* table = nullptr);

}  // namespace railrisk
