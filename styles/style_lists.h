#pragma once

#include <string_view>
#include <vector>

#include "railrisk/base/result_table.h"
#include "railrisk/styles/template.h"

// The lists that a style can loop over.

namespace railrisk::styling {

/// Levels 5 down to 1: `level`, `word`, `colour`, `outline`, `width`, `casing_width`, `fringe_width`, `size`.
std::vector<Values> level_items();

/// The columns that have a label: `column`, `label`.
std::vector<Values> column_items(const ResultTable& table);

/// The values found in a column, "2A" before "10A": `index`, `value`, `colour`. Only as many as a legend
/// can show.
std::vector<Values> category_items(const ResultTable& table, std::string_view column);

}  // namespace railrisk::styling
