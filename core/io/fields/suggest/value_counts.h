#pragma once

#include <string>
#include <vector>

#include "railrisk/io/fields/source_table.h"

namespace railrisk {

/// The different values of a column, the most common first. Cells without a value are not among them.
struct ValueCounts {
  struct Entry {
    std::string text;
    std::size_t rows = 0;
  };

  std::vector<Entry> entries;
  std::size_t filled = 0;  ///< The rows of all entries.
  bool complete = true;    ///< If not, there were too many values, and these are of the first rows.
};

ValueCounts count_values(const Column& column, const Rows& rows, std::size_t most_values);

/// "'Main', 'Yard' and 3 more", with long values cut short.
std::string list_values(const std::vector<std::string>& values, std::size_t most_shown);

}  // namespace railrisk
