#include "railrisk/io/source/table_row.h"

#include <algorithm>
#include <array>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

constexpr std::size_t sample_size = 200;

std::size_t figures(const TableRow& row) { return std::ranges::count_if(row.cells, is_figure); }

std::string_view first_filled(const TableRow& row) {
  const auto found = std::ranges::find_if_not(row.cells, &std::string::empty);
  return found == row.cells.end() ? std::string_view() : std::string_view(*found);
}

/// Columns may be named for years, as in "state, 2019, 2020"; other figures are data.
bool could_be_header(const TableRow& row) {
  const auto is_year = [](const std::string& cell) {
    return cell.size() == 4 && is_figure(cell) && (cell.starts_with("19") || cell.starts_with("20"));
  };
  const std::size_t years = std::ranges::count_if(row.cells, is_year);
  return years < row.filled() && (figures(row) - years) * 2 < row.filled();
}

/// Whether a row that is wide enough for a header is a line such as "Exported:, 2024-05-01" above it.
bool is_caption(const TableRow& row, const TableRow& below, bool figures_follow) {
  if (figures(below) > 0 || below.filled() < row.filled()) return false;
  const std::string_view first = first_filled(row);
  const bool narrower = row.filled() < below.filled();
  // A header may lack its first name, as from a data frame, but a title lacks the last ones.
  const bool ends_early = std::ranges::is_partitioned(row.cells, std::not_fn(&std::string::empty));
  const bool marked =
      first.starts_with('#') || below.after_gap || figures(row) > 0 || (ends_early && figures_follow);
  return first.ends_with(':') || (narrower && marked);
}

bool is_total_word(std::string_view cell) {
  constexpr std::array<std::string_view, 16> words{
      "total",  "totals", "grand total", "subtotal",  "sub-total",      "sum",    "summe",   "gesamt",
      "totale", "totaal", "gesamtsumme", "insgesamt", "gesamtergebnis", "totaux", "totales", "total général"};
  if (cell.ends_with(':')) cell = trim(cell.substr(0, cell.size() - 1));
  return std::ranges::any_of(words,
                             [cell](std::string_view word) { return equal_ignoring_case(cell, word); });
}

}  // namespace

std::size_t TableRow::filled() const {
  return cells.size() - std::ranges::count_if(cells, &std::string::empty);
}

bool next_filled_row(const RowReader& read, TableRow& row) {
  for (bool gap = false; read(row); gap = true) {
    row.after_gap = gap;
    if (!first_filled(row).empty()) return true;
  }
  return false;
}

std::vector<TableRow> sample_rows(const RowReader& read) {
  std::vector<TableRow> sample;
  TableRow row;
  while (sample.size() < sample_size && next_filled_row(read, row)) sample.push_back(row);
  return sample;
}

bool is_figure(std::string_view cell) {
  return cell.find_first_not_of("0123456789+-.,:/%' ") == std::string_view::npos &&
         cell.find_first_of("0123456789") != std::string_view::npos;
}

std::optional<std::size_t> find_header(std::span<const TableRow> sample) {
  if (sample.empty()) return std::nullopt;
  // The upper quartile, not the widest: one broken row must not make the header look like a title.
  std::vector<std::size_t> widths;
  for (const TableRow& row : sample) widths.push_back(row.filled());
  std::ranges::sort(widths);
  const std::size_t usual_width = widths[widths.size() * 3 / 4];

  std::size_t header = 0;
  while (header + 1 < sample.size() && sample[header].filled() * 2 <= usual_width) ++header;
  // Several captions may stand together, so look past those that hold a figure.
  for (std::size_t below = header + 1; below < sample.size(); ++below) {
    const bool figures_follow = below + 1 < sample.size() && figures(sample[below + 1]) > 0;
    if (is_caption(sample[header], sample[below], figures_follow)) {
      header = below;
    } else if (sample[below].filled() >= usual_width && !first_filled(sample[below]).ends_with(':')) {
      break;
    }
  }
  if (could_be_header(sample[header])) return header;
  // The data is much wider than its header, which the caller will report.
  if (header > 0 && could_be_header(sample[header - 1])) return header - 1;
  return std::nullopt;
}

bool is_total(const TableRow& row) {
  return is_total_word(first_filled(row)) && row.cells.size() > 1 && figures(row) + 1 == row.filled();
}

bool is_units(const TableRow& row) {
  constexpr std::array<std::string_view, 20> units{"%",  "‰",  "°",   "deg",  "m",   "mm",    "km",
                                                   "ft", "mi", "mph", "km/h", "m/s", "s",     "min",
                                                   "t",  "kg", "mgt", "1/d",  "1/a", "1/year"};
  for (const std::string& cell : row.cells) {
    if (cell.empty() || cell == "-") continue;
    const bool bracketed =
        (cell.starts_with('[') && cell.ends_with(']')) || (cell.starts_with('(') && cell.ends_with(')'));
    const bool is_unit = bracketed ? !is_figure(cell.substr(1, cell.size() - 2))
                                   : std::ranges::count(units, cell == "MGT" ? "mgt" : cell) > 0;
    if (!is_unit) return false;
  }
  return row.filled() > 1;
}

bool is_end_mark(std::string_view text) {
  constexpr std::array<std::string_view, 9> words{"",    "end",  "eof",       "eod",      "ende",
                                                  "fin", "fine", "endoffile", "endofdata"};
  std::string letters;
  for (const char c : lower(text)) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || static_cast<unsigned char>(c) >= 0x80)
      letters += c;
  }
  return std::ranges::count(words, letters) > 0;
}

bool is_remark(const TableRow& row) {
  if (row.filled() != 1) return false;
  const std::string_view text = first_filled(row);
  const bool marked = text.starts_with("©") || text.starts_with('*') || text.starts_with('#') ||
                      text.starts_with('(') || text.find(": ") != std::string_view::npos;
  const bool is_sentence = text.find(' ') != std::string_view::npos;
  return marked || (is_sentence && (row.after_gap || row.cells.size() == 1));
}

}  // namespace railrisk
