#include "railrisk/io/fields/preset_values.h"

#include <algorithm>

#include "railrisk/io/fields/code_list.h"

namespace railrisk {

namespace {

struct ValueCounts {
  std::size_t seen = 0;
  std::size_t filled = 0;
  std::size_t listed = 0;
  bool has_first = false;
};

/// From a sample of the cells, spread evenly.
ValueCounts count_listed(const Column& column, const std::vector<std::string>& values) {
  constexpr std::size_t most_cells = 20'000;
  const CodeList codes(values);
  ValueCounts counts;
  for (std::size_t row = 0; row < column.size(); row += column.size() / most_cells + 1) {
    ++counts.seen;
    if (has_no_value(column[row])) continue;
    ++counts.filled;
    const std::optional<std::size_t> code = codes.find(column[row]);
    counts.listed += code ? 1 : 0;
    counts.has_first |= code == 0U;
  }
  return counts;
}

}  // namespace

bool fits_by_values(const Preset& preset, const ColumnNames& names, const SourceTable& table) {
  const auto mostly_holds = [&](const Condition& condition) {
    const Column* column = table.find(preset.find(condition.column, names).value_or(""));
    const ValueCounts counts = column != nullptr ? count_listed(*column, condition.values) : ValueCounts();
    return 2 * counts.listed > counts.filled;
  };
  return std::ranges::any_of(preset.recognise_values, [&](const std::vector<Condition>& conditions) {
    return !conditions.empty() && std::ranges::all_of(conditions, mostly_holds);
  });
}

void find_columns_by_values(Preset& preset, const ColumnNames& names, const SourceTable& table) {
  // Where all tags are packed into one column, a key that is missing is one that no feature has.
  if (names.find("other_tags")) return;
  for (const Condition& wanted : preset.by_values) {
    if (preset.find(wanted.column, names)) continue;
    std::size_t most = 0;
    for (const Column& column : table.layer().columns) {
      if (column.type() != ColumnType::Text) continue;
      const ValueCounts counts = count_listed(column, wanted.values);
      // A column that few rows fill, such as construction=rail, is a remark on those rows.
      const bool fits =
          2 * counts.listed > counts.seen || (counts.has_first && 2 * counts.filled > counts.seen);
      if (!fits || counts.listed <= most) continue;
      most = counts.listed;
      preset.columns[wanted.column] = {column.name()};
    }
  }
}

}  // namespace railrisk
