#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/limits.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/formats.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/table.h"

// GDAL gives a column one type, so below a header or title every cell comes as text. A numeric cell can be
// told by its form, which is the file format's and not the user's, except for text that reads "1.234".

namespace railrisk {

namespace {

using Texts = std::set<std::string, std::less<>>;

/// Whether it could be a decimal or have a thousands separator: "1.234".
bool is_ambiguous(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t point = text.find('.');
  return point >= 1 && point <= 3 && text.size() == point + 4 && text[0] != '0' && text.rfind('.') == point &&
         text.find_first_not_of("0123456789.") == std::string_view::npos;
}

/// Adds the ambiguous contents of the elements that end with `closing`. With a `marker`, only of those whose
/// cell has it.
void add_ambiguous_texts(std::string_view xml, std::string_view closing, std::string_view marker,
                         Texts& texts) {
  for (auto end = xml.find(closing); end != std::string_view::npos; end = xml.find(closing, end + 1)) {
    const std::size_t begin = xml.rfind('>', end) + 1;
    const std::string_view text = trim(xml.substr(begin, end - begin));
    if (!is_ambiguous(text)) continue;
    const std::size_t cell = marker.empty() ? begin : std::min(begin, xml.rfind("<table:table-cell", begin));
    if (xml.substr(cell, begin - cell).find(marker) != std::string_view::npos) texts.emplace(text);
  }
}

/// The ambiguous values that the workbook stores as text in any cell.
Texts ambiguous_texts(const std::string& path, const Reading& reading) {
  const std::string archive = "/vsizip/{" + path + "}/";
  const CPLStringList parts(VSIReadDirRecursive(archive.c_str()));
  Texts texts;
  for (int i = 0; i < parts.size(); ++i) {
    const std::string part = parts[i];
    const bool is_ods = part == "content.xml";
    const bool is_xlsx =
        part == "xl/sharedStrings.xml" || (part.starts_with("xl/worksheets/") && part.ends_with(".xml"));
    if (!is_ods && !is_xlsx) continue;
    const std::string xml = read_file(archive + part, limits::table_bytes, reading.label, reading.feedback);
    add_ambiguous_texts(xml, is_ods ? "</text:p>" : "</t>", is_ods ? "value-type=\"string\"" : "", texts);
  }
  return texts;
}

/// The value of a cell that is written as spreadsheets store numbers: not "01", "+1", "1.50" or "12E3".
std::optional<double> stored_number(const Cell& cell, const Texts& texts) {
  if (is_null(cell)) return std::nullopt;
  const auto text = std::get<std::string_view>(cell);
  double value = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
  if (parsed.ec != std::errc() || parsed.ptr != text.data() + text.size()) return std::nullopt;
  // Spreadsheets keep 15 digits, so anything longer is a code.
  if (!(std::abs(value) < 1e15) || texts.contains(text)) return std::nullopt;
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  const std::size_t exponent = digits.find_first_of("eE");
  if (exponent != std::string_view::npos)
    return digits[exponent + 1] == '-' ? std::optional(value) : std::nullopt;
  const bool leading_zero = digits.size() > 1 && digits[0] == '0' && digits[1] != '.';
  const bool trailing_zero =
      digits.find('.') != std::string_view::npos && digits.ends_with('0') && !digits.ends_with(".0");
  return leading_zero || trailing_zero ? std::nullopt : std::optional(value);
}

/// Numeric if every cell is. Among text, a number gets a fourth decimal where three would be ambiguous.
Column with_numbers(const Column& column, const Texts& texts) {
  std::vector<std::optional<double>> numbers(column.size());
  bool any_number = false;
  bool any_text = false;
  bool any_fraction = false;
  for (std::size_t row = 0; row < column.size(); ++row) {
    const auto number = numbers[row] = stored_number(column[row], texts);
    any_number = any_number || number;
    any_text = any_text || (!number && !is_null(column[row]));
    any_fraction = any_fraction || (number && *number != std::trunc(*number));
  }
  if (!any_number) return column;
  Column result(column.name(), any_text       ? ColumnType::Text
                               : any_fraction ? ColumnType::Real
                                              : ColumnType::Integer);
  for (std::size_t row = 0; row < column.size(); ++row) {
    const auto number = numbers[row];
    if (!number) {
      result.push(column[row]);
    } else if (any_text) {
      const std::string text = to_text(*number);
      result.push(std::string_view(is_ambiguous(text) ? text + '0' : text));
    } else {
      result.push(any_fraction ? Cell(*number) : Cell(static_cast<std::int64_t>(*number)));
    }
  }
  return result;
}

/// GDAL writes a date cell as "2024/05/31" or "2024/05/31 08:30:00".
void make_date_iso(std::string& cell) {
  if (cell.size() < 10 || cell[4] != '/' || cell[7] != '/' || !is_figure(cell)) return;
  if (cell.size() > 10 && cell[10] != ' ') return;
  cell[4] = cell[7] = '-';
  if (cell.ends_with(" 00:00:00")) cell.resize(10);
}

}  // namespace

VectorLayer read_sheet(OGRLayer& sheet, const std::string& path, const Reading& reading) {
  const ReadScope scope;
  const Texts texts = ambiguous_texts(path, reading);
  sheet.ResetReading();
  const auto next_row = [&](TableRow& row) {
    const OGRFeatureUniquePtr feature(sheet.GetNextFeature());
    scope.check(reading);
    if (!feature) return false;
    row.line = feature->GetFID();
    row.cells.resize(static_cast<std::size_t>(feature->GetFieldCount()));
    for (int i = 0; i < feature->GetFieldCount(); ++i) {
      row.cells[i] = trim(guess_utf8(feature->GetFieldAsString(i)));
      make_date_iso(row.cells[i]);
    }
    return true;
  };
  VectorLayer table = read_table(next_row, reading);
  for (Column& column : table.columns) column = with_numbers(column, texts);
  return table;
}

}  // namespace railrisk
