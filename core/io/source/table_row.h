#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

/// A row of a text table or a sheet.
struct TableRow {
  std::int64_t line = 0;           ///< Where it begins, from 1.
  std::vector<std::string> cells;  ///< Trimmed.
  bool after_gap = false;          ///< An empty row comes before it.
  bool unended = false;            ///< The text stops in it, with no line end.

  std::size_t filled() const;
};

/// Overwrites the row with the next one, empty or not. False at the end.
using RowReader = std::function<bool(TableRow&)>;

/// The next row that holds anything.
bool next_filled_row(const RowReader& read, TableRow& row);
/// Enough of the first rows that hold anything to tell the table's form.
std::vector<TableRow> sample_rows(const RowReader& read);

/// Digits with signs and separators only: a number, date or time in any country's style.
bool is_figure(std::string_view cell);

/// The position of the row that names the columns, below any title. Unknown if there is none.
std::optional<std::size_t> find_header(std::span<const TableRow> sample);

/// Whether the row is a sum of others: "Total", then nothing but figures.
bool is_total(const TableRow& row);
/// Whether the row holds nothing but units: "mph", "[m]", "-".
bool is_units(const TableRow& row);
/// Whether the text closes a listing: "END", a rule of dashes, the end-of-file character.
bool is_end_mark(std::string_view text);
/// Whether the row could be a remark below a table: "Source: ...".
bool is_remark(const TableRow& row);

}  // namespace railrisk
