// Finds unused columns that look like a field that is missing, or like a status, by their names and values.
// Guarantees: nothing here changes what is read. A suggestion takes effect only when the user accepts it.
// Does not handle: inputs other than tracks and crossings, whose columns only get near_miss_warnings().
#pragma once

#include <string>
#include <vector>

#include "railrisk/io/fields/field_plan.h"
#include "railrisk/io/fields/source_table.h"

namespace railrisk {

struct Suggestion {
  std::string field;  ///< As declared. Empty for a status that no field takes, which needs an allow-list.
  std::string column;
  Rule rule;                               ///< How to read it: its unit, codes, placeholders and scale.
  std::vector<std::string> other_columns;  ///< Those that fit less well.
  std::vector<std::string> unknown_codes;  ///< Values whose meaning could not be told.
  bool usable = true;                      ///< False if that is so for most of the column.
  bool unit_is_a_guess = false;
  bool route_total = false;  ///< It is likely to be for all tracks of a line together.
  bool matters = true;       ///< Results depend on it, so a run warns of it.

  // Of a status:
  std::vector<std::string> values_in_service;
  std::vector<std::string> values_out_of_service;
  std::size_t rows_out_of_service = 0;

  bool is_status() const { return rows_out_of_service > 0; }
  /// The field's name with the unit of the column: "max_speed_kmh".
  std::string field_with_unit() const;
};

/// At most one for each field, in the order of the fields, then those for a status. `rows` are those in use.
std::vector<Suggestion> suggest_columns(const InputSpec& spec, const FieldPlan& plan,
                                        const SourceTable& table, const Rows& rows, const Settings& settings,
                                        const Feedback& feedback);

}  // namespace railrisk
