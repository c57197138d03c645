#pragma once

#include <optional>
#include <vector>

#include "railrisk/io/fields/records.h"

namespace railrisk {

struct RowOfFile {
  std::size_t file = 0;
  std::size_t row = 0;
};

/// For each row of a file, the row of an earlier file that it repeats.
using Repeats = std::vector<std::optional<RowOfFile>>;

/// Finds the rows that are in more than one file. The files must be in one CRS.
///
/// Two rows are the same if they agree in all that both files have: fields, geometry and unused columns,
/// except the row numbers of an export. Where the files have different columns, the rows also need an id or a
/// geometry. A row stands for at most one row of each later file, so equal rows within a file all stay.
std::vector<Repeats> repeated_rows(const std::vector<Records>& files, bool in_degrees,
                                   const Feedback& feedback);

}  // namespace railrisk
