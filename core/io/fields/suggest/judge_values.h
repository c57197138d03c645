#pragma once

#include <optional>

#include "railrisk/io/fields/suggest/name_terms.h"
#include "railrisk/io/fields/suggest/suggestions.h"
#include "railrisk/io/fields/suggest/value_counts.h"

namespace railrisk {

struct JudgedValues {
  Suggestion suggestion;
  double share_understood = 0;  ///< Of the cells that have a value.
  std::size_t meanings = 0;     ///< How many different ones the hint's phrases gave.
  double highest = 0;           ///< Of a number.
};

/// How a column would be read as this field. Nothing if its values cannot be those of the field.
std::optional<JudgedValues> judge_values(const FieldSpec& field, const ColumnHint& hint,
                                         const std::string& column, const NameTerms& name,
                                         const ValueCounts& values);

/// A suggestion if the column says that some rows are not in service.
std::optional<Suggestion> judge_status(const InputSpec& spec, const std::string& column,
                                       const NameTerms& name, const ValueCounts& values);

}  // namespace railrisk
