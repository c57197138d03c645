#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace railrisk {

/// Flags are stored as 0 and 1, dates and times as ISO 8601 text, blobs as bytes in a string.
enum class ColumnType { Integer, Real, Flag, Text, Date, DateTime, Blob };

/// One value; std::monostate is null. Text is UTF-8 and is owned by whoever gave the cell.
using Cell = std::variant<std::monostate, std::int64_t, double, std::string_view>;

inline bool is_null(const Cell& cell) { return std::holds_alternative<std::monostate>(cell); }

/// The cell as text: empty for null, and the shortest form that reads back the same for a number.
std::string to_text(const Cell& cell);

/// A named column of cells, stored compactly.
class Column {
 public:
  Column(std::string name, ColumnType type) : name_(std::move(name)), type_(type) {}

  const std::string& name() const { return name_; }
  ColumnType type() const { return type_; }
  std::size_t size() const { return present_.size(); }

  /// Takes null, or a cell of the column's type. An integer suits a real column, and any cell a text one.
  void push(const Cell& cell);
  /// Text stays valid until the next push.
  Cell operator[](std::size_t row) const;
  /// A column of the given rows, in that order.
  Column select(const std::vector<std::size_t>& rows) const;

 private:
  std::string name_;
  ColumnType type_;
  std::vector<bool> present_;
  std::vector<std::int64_t> slots_;  ///< The integer, the bits of the real, or the end of the text.
  std::string text_;
};

}  // namespace railrisk
