#include "railrisk/io/source/sheet_cells.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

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
                         AmbiguousTexts& texts) {
  for (auto end = xml.find(closing); end != std::string_view::npos; end = xml.find(closing, end + 1)) {
    const std::size_t begin = xml.rfind('>', end) + 1;
    const std::string_view text = trim(xml.substr(begin, end - begin));
    if (!is_ambiguous(text)) continue;
    const std::size_t cell = marker.empty() ? begin : std::min(begin, xml.rfind("<table:table-cell", begin));
    if (xml.substr(cell, begin - cell).find(marker) != std::string_view::npos) texts.emplace(text);
  }
}

/// The value of a cell that is written as spreadsheets store numbers: not "01", "+1", "1.50" or "12E3".
std::optional<double> stored_number(const Cell& cell, const AmbiguousTexts& texts) {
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
  // Some programs pad numbers to their full precision, or write whole ones as "2.0".
  const bool trailing_zero = digits.find('.') != std::string_view::npos && digits.ends_with('0') &&
                             !digits.ends_with(".0") && digits.size() < 16;
  return leading_zero || trailing_zero ? std::nullopt : std::optional(value);
}

}  // namespace

void add_ambiguous_xlsx_texts(std::string_view xml, AmbiguousTexts& texts) {
  add_ambiguous_texts(xml, "</t>", "", texts);
}

void add_ambiguous_ods_texts(std::string_view xml, AmbiguousTexts& texts) {
  add_ambiguous_texts(xml, "</text:p>", "value-type=\"string\"", texts);
}

Column with_numbers(const Column& column, const AmbiguousTexts& texts) {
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

}  // namespace railrisk
