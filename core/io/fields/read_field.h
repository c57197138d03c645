#pragma once

#include <vector>

#include "railrisk/io/fields/field_plan.h"
#include "railrisk/io/fields/source_table.h"

namespace railrisk {

struct FieldReading {
  Column values{"", ColumnType::Text};  ///< As FieldValues holds them.
  std::vector<RowProblem> problems;
};

/// A field's values in the given rows. One that is unreadable or impossible is null, and a problem.
/// Without `check_range`, any finite number passes.
FieldReading read_field(const FieldMatch& match, const SourceTable& table, const Rows& rows,
                        const Settings& settings, const Feedback& feedback, bool check_range = true);

/// Removes the rows outside an allow-list and returns how many. Unless it is quiet, each is a problem.
std::size_t apply_allow_list(const KeepRule& keep, const SourceTable& table, Rows& rows,
                             std::vector<RowProblem>& problems);

/// For a refusal: the commonest values in the column of an allow-list, and those that it keeps.
std::string describe_values(const KeepRule& keep, const SourceTable& table);

}  // namespace railrisk
