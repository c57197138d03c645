#include "railrisk/io/results/stored_layer.h"

#include <fmt/format.h>

#include <algorithm>

namespace railrisk {

namespace {

const Column* find_column(const VectorLayer& layer, std::string_view name) {
  const auto found = std::ranges::find(layer.columns, name, &Column::name);
  return found == layer.columns.end() ? nullptr : &*found;
}

Cell cell_at(const VectorLayer& layer, std::string_view name, std::size_t row) {
  const Column* column = find_column(layer, name);
  return column ? (*column)[row] : Cell{};
}

}  // namespace

bool StoredLayer::has(std::string_view name) const { return find_column(*this, name) != nullptr; }

const Column& StoredLayer::column(std::string_view name) const {
  if (const Column* found = find_column(*this, name)) return *found;
  throw Error(fmt::format("{}: it has no column '{}'.", label, name));
}

std::optional<double> StoredLayer::number(std::string_view name, std::size_t row) const {
  return number_in(cell_at(*this, name, row));
}

std::optional<std::int64_t> StoredLayer::whole(std::string_view name, std::size_t row) const {
  const Cell cell = cell_at(*this, name, row);
  if (const auto* value = std::get_if<std::int64_t>(&cell)) return *value;
  return std::nullopt;
}

std::string StoredLayer::text(std::string_view name, std::size_t row) const {
  return to_text(cell_at(*this, name, row));
}

std::optional<double> number_in(const Cell& cell) {
  if (const auto* real = std::get_if<double>(&cell)) return *real;
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return static_cast<double>(*whole);
  return std::nullopt;
}

}  // namespace railrisk
