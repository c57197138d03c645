#include "railrisk/base/result_table.h"

#include <set>

#include "railrisk/base/text.h"

namespace railrisk {

void append_source_columns(ResultTable& table, const std::shared_ptr<const std::vector<Column>>& columns,
                           const std::function<std::size_t(std::size_t)>& source_row) {
  std::set<std::string> taken{"", "fid", "geom"};
  for (const ColumnSpec& column : table.spec.columns) taken.insert(lower(column.name));
  std::set<std::string> in_source;
  for (const Column& column : *columns) in_source.insert(lower(column.name()));

  for (const Column& column : *columns) {
    std::string name = column.name();
    if (taken.contains(lower(name))) {
      do {
        name.insert(0, "source_");
      } while (taken.contains(lower(name)) || in_source.contains(lower(name)));
    }
    taken.insert(lower(name));
    table.spec.columns.push_back({.name = name, .type = column.type()});
    table.readers.emplace_back(
        [columns, &column, source_row](std::size_t row, std::string&) { return column[source_row(row)]; });
  }
}

}  // namespace railrisk
