#include "railrisk/io/fields/source_table.h"

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/parse_words.h"

namespace railrisk {

SourceTable::SourceTable(const VectorLayer& layer, const Feedback& feedback) : layer_(layer) {
  for (const Column& column : layer.columns) names_.push_back(column.name());
  const auto packed = std::ranges::find_if(layer.columns, [](const Column& column) {
    return column.type() == ColumnType::Text && equal_ignoring_case(column.name(), "other_tags");
  });
  if (packed == layer.columns.end()) return;
  for (std::size_t row = 0; row < packed->size(); ++row) {
    if (row % 4096 == 0) feedback.throw_if_cancelled();
    const Cell cell = (*packed)[row];
    if (is_null(cell)) continue;
    for (const Tag& tag : parse_hstore(std::get<std::string_view>(cell))) {
      std::vector<TagValue>& values = tags_[tag.key];
      if (values.empty() && !find(tag.key)) names_.emplace_back(tag.key);
      if (values.empty() || values.back().row != row) values.push_back({row, tag.value});
    }
  }
}

void SourceTable::unpack_tags(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    const auto values = tags_.find(name);
    if (values == tags_.end() || find(name)) continue;
    Column& column = unpacked_.emplace_back(name, ColumnType::Text);
    for (const TagValue& tag : values->second) {
      while (column.size() < tag.row) column.push({});
      column.push(std::string_view(without_escapes(tag.value)));
    }
    while (column.size() < layer_.size()) column.push({});
  }
  tags_.clear();
}

const Column* SourceTable::find(std::string_view name) const {
  if (name.empty()) return nullptr;
  for (const Column& column : layer_.columns) {
    if (column.name() == name) return &column;
  }
  for (const Column& column : unpacked_) {
    if (column.name() == name) return &column;
  }
  return nullptr;
}

}  // namespace railrisk
