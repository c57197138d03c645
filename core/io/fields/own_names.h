#pragma once

#include <string>
#include <vector>

#include "railrisk/io/fields/field_plan.h"

namespace railrisk {

/// The columns that carry the field's own name, that of its twin, or either as a shapefile cuts it.
/// Columns in `taken` mean something else.
FieldMatch match_own_name(const FieldSpec& field, const InputSpec& spec, const ColumnNames& names,
                          const std::vector<std::string>& taken, const Settings& settings);

/// The column that is `name`, in lower case, cut to ten characters.
std::optional<std::string> find_cut_name(const std::string& name, const ColumnNames& names);

/// A warning for each column outside `known` whose name resembles that of a field without a column.
std::vector<std::string> near_miss_warnings(const std::string& input, const std::vector<FieldMatch>& fields,
                                            const ColumnNames& names, const std::vector<std::string>& known);

}  // namespace railrisk
