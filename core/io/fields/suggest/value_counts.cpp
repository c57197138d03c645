#include "railrisk/io/fields/suggest/value_counts.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/code_list.h"

namespace railrisk {

ValueCounts count_values(const Column& column, const Rows& rows, std::size_t most_values) {
  ValueCounts counts;
  if (column.type() == ColumnType::Blob) return counts;
  std::unordered_map<Cell, std::size_t> by_cell;
  for (const std::size_t row : rows) {
    const Cell cell = column[row];
    if (is_null(cell)) continue;
    ++by_cell[cell];
    counts.complete = by_cell.size() <= most_values;
    if (!counts.complete) break;
  }
  std::map<std::string, std::size_t> by_text;
  for (const auto& [cell, count] : by_cell) {
    if (!has_no_value(cell)) by_text[std::string(trim(to_text(cell)))] += count;
  }
  for (const auto& [text, count] : by_text) {
    counts.entries.push_back({text, count});
    counts.filled += count;
  }
  std::ranges::stable_sort(counts.entries, std::greater(), &ValueCounts::Entry::rows);
  return counts;
}

std::string list_values(const std::vector<std::string>& values, std::size_t most_shown) {
  constexpr std::size_t longest = 30;
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(most_shown, values.size()); ++i) {
    // A precision counts whole characters.
    std::string start = fmt::format("{:.{}}", values[i], longest);
    std::ranges::replace_if(
        start, [](unsigned char c) { return c < ' '; }, ' ');
    shown.push_back(fmt::format("'{}{}'", start, start.size() < values[i].size() ? "..." : ""));
  }
  return join(shown, ", ") +
         (values.size() > most_shown ? fmt::format(" and {} more", values.size() - most_shown) : "");
}

}  // namespace railrisk
