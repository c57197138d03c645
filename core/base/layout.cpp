#include "railrisk/base/layout.h"

namespace railrisk {

UntypedLayout::UntypedLayout(std::string name, Shape shape, std::string help)
    : spec_{std::move(name), shape, std::move(help)} {}

void UntypedLayout::add_column(std::string_view name, ColumnType type, std::string_view label,
                               std::string_view help, Read read, const void* getter,
                               void (*destroy)(const void*)) {
  getters_.emplace_back(read, std::shared_ptr<const void>(getter, destroy));
  spec_.columns.push_back({std::string(name), type, std::string(label), std::string(help)});
}

ResultTable UntypedLayout::bind_rows(const std::shared_ptr<const void>& owner, const void* first,
                                     std::size_t row_bytes, std::size_t rows) const {
  ResultTable table{.spec = spec_, .rows = rows};
  for (const auto& getter : getters_) {
    table.readers.emplace_back([owner, getter, first, row_bytes](std::size_t row, std::string& scratch) {
      return getter.first(getter.second.get(), static_cast<const char*>(first) + row * row_bytes, scratch);
    });
  }
  return table;
}

}  // namespace railrisk
