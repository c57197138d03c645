#include "railrisk/base/column.h"

#include <fmt/format.h>

#include <bit>

namespace railrisk {

std::string to_text(const Cell& cell) {
  if (const auto* text = std::get_if<std::string_view>(&cell)) return std::string(*text);
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&cell)) return fmt::format("{}", *real);
  return {};
}

void Column::push(const Cell& cell) {
  const bool present = !is_null(cell);
  if (type_ == ColumnType::Integer || type_ == ColumnType::Flag) {
    slots_.push_back(present ? std::get<std::int64_t>(cell) : 0);
  } else if (type_ == ColumnType::Real) {
    const auto* whole = std::get_if<std::int64_t>(&cell);
    const double real = whole ? static_cast<double>(*whole) : present ? std::get<double>(cell) : 0;
    slots_.push_back(std::bit_cast<std::int64_t>(real));
  } else {
    if (const auto* text = std::get_if<std::string_view>(&cell)) {
      text_ += *text;
    } else if (present) {
      text_ += to_text(cell);
    }
    slots_.push_back(static_cast<std::int64_t>(text_.size()));
  }
  present_.push_back(present);
}

Cell Column::operator[](std::size_t row) const {
  if (!present_[row]) return {};
  if (type_ == ColumnType::Integer || type_ == ColumnType::Flag) return slots_[row];
  if (type_ == ColumnType::Real) return std::bit_cast<double>(slots_[row]);
  const std::int64_t begin = row == 0 ? 0 : slots_[row - 1];
  return std::string_view(text_.data() + begin, static_cast<std::size_t>(slots_[row] - begin));
}

Column Column::select(const std::vector<std::size_t>& rows) const {
  Column result(name_, type_);
  result.slots_.reserve(rows.size());
  for (const std::size_t row : rows) result.push((*this)[row]);
  return result;
}

}  // namespace railrisk
