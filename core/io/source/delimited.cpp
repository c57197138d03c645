#include "railrisk/io/source/delimited.h"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <tuple>
#include <utility>

#include "railrisk/base/text.h"
#include "railrisk/io/limits.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/table.h"

namespace railrisk {

namespace {

/// In order of preference: a comma is the likeliest to be part of a value.
constexpr std::string_view delimiters = "\t;|,";
/// For a table of one column. Decoded text never holds it.
constexpr char no_delimiter = '\0';

class UnclosedQuote : public Error {
 public:
  using Error::Error;
};

class TooManyCells : public Error {
 public:
  using Error::Error;
};

/// Splits text with "\n" line ends into rows, as RFC 4180 does, but lets stray quotes stand within a line.
class RowSplitter {
 public:
  RowSplitter(std::string_view text, char delimiter, std::int64_t first_line, const ReadContext& context)
      : text_(text), delimiter_(delimiter), line_(first_line), context_(context) {}

  bool operator()(TableRow& row) {
    if (text_.empty()) return false;
    row.line = line_;
    std::size_t count = 0;
    char end = delimiter_;
    while (end != '\n') {
      if (count == row.cells.size()) row.cells.emplace_back();
      read_cell(row.cells[count++]);
      if (count > context_.most_columns) {
        throw TooManyCells(fmt::format("{}: line {} has more than {} columns, which is the limit.",
                                       context_.label, line_, context_.most_columns));
      }
      row.unended = text_.empty();
      end = row.unended ? '\n' : text_.front();
      if (!row.unended) text_.remove_prefix(1);
    }
    row.cells.resize(count);
    ++line_;
    return true;
  }

 private:
  bool ends_cell(std::size_t at) const {
    return at == text_.size() || text_[at] == delimiter_ || text_[at] == '\n';
  }

  std::size_t skip_spaces(std::size_t at) const {
    while (!ends_cell(at) && (text_[at] == ' ' || text_[at] == '\t')) ++at;
    return at;
  }

  void read_cell(std::string& cell) {
    std::size_t end = skip_spaces(0);
    if (ends_cell(end) || text_[end] != '"' || !read_quoted(end + 1, cell)) {
      while (!ends_cell(end)) ++end;
      std::string_view value = trim(text_.substr(0, end));
      // ="01" is how exports keep Excel from dropping a leading zero.
      if (value.size() >= 3 && value.starts_with("=\"") && value.find('"', 2) == value.size() - 1) {
        value = trim(value.substr(2, value.size() - 3));
      }
      cell = value;
      text_.remove_prefix(end);
    }
    if (cell.size() > limits::cell_bytes) {
      context_.fail(fmt::format("line {} has a cell of more than {} MB, which is the limit.", line_,
                                limits::cell_bytes / 1'000'000));
    }
  }

  /// False if the quotes are part of the value, as in: "Old" Mill Road.
  bool read_quoted(std::size_t at, std::string& cell) {
    cell.clear();
    for (;; ++at) {
      const std::size_t quote = text_.find('"', at);
      if (quote == std::string_view::npos) fail_unclosed();
      cell += text_.substr(at, quote - at);
      at = quote + 1;
      if (at == text_.size() || text_[at] != '"') break;
      cell += '"';
    }
    const auto line_ends = std::ranges::count(cell, '\n');
    at = skip_spaces(at);
    if (!ends_cell(at)) {
      if (line_ends > 0) fail_unclosed();
      return false;
    }
    if (const std::string_view bare = trim(cell); bare.size() != cell.size()) cell = std::string(bare);
    line_ += line_ends;
    text_.remove_prefix(at);
    return true;
  }

  [[noreturn]] void fail_unclosed() const {
    throw UnclosedQuote(fmt::format(
        "{}: a quote that opens on line {} is not closed, or the file is cut short.", context_.label, line_));
  }

  std::string_view text_;
  char delimiter_;
  std::int64_t line_;
  const ReadContext& context_;
};

/// Takes Excel's first line "sep=;" off the text.
std::optional<char> take_declared_delimiter(std::string_view& text) {
  const std::size_t line_end = text.find('\n');
  std::string_view line = text.substr(0, line_end);
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line_end == std::string_view::npos || line.size() < 5 ||
      !equal_ignoring_case(line.substr(0, 4), "sep=") || static_cast<unsigned char>(line[4]) >= 0x80 ||
      line[4] == '"') {
    return std::nullopt;
  }
  text.remove_prefix(line_end + 1);
  return line[4];
}

/// A row of data that was split at the wrong character can pass for a header, but figures hide in its cells.
bool hides_figures(const TableRow& header) {
  return std::ranges::any_of(header.cells, [](std::string_view cell) {
    return std::ranges::any_of(delimiters, [cell](char other) {
      const auto pieces = split(cell, other);
      return pieces.size() > 1 && std::ranges::any_of(pieces, is_figure);
    });
  });
}

/// Higher is better: the header looks like one, and this share of the rows has its number of cells.
using Merit = std::tuple<bool, double>;

/// Unknown if the delimiter does not split the header.
std::optional<Merit> merit_of(char delimiter, std::string_view text, const ReadContext& context) {
  RowSplitter splitter(text, delimiter, 1, context);
  // Quotes may only make sense with the right delimiter, and a real fault is reported when the table is read.
  std::size_t broken_rows = 0;
  const auto sample = sample_rows([&](TableRow& row) {
    try {
      return splitter(row);
    } catch (const UnclosedQuote&) {
      ++broken_rows;
      return false;
    }
  });
  if (sample.empty()) return std::nullopt;
  const auto position = find_header(sample);
  const TableRow& header = sample[position.value_or(0)];
  if (header.cells.size() < 2) return std::nullopt;
  const auto fits = [&header](const TableRow& row) {
    return row.cells.size() == header.cells.size() ||
           (row.cells.size() == header.cells.size() + 1 && row.cells.back().empty());
  };
  const auto rows = static_cast<double>(sample.size() + broken_rows);
  return Merit{position && !hides_figures(header),
               static_cast<double>(std::ranges::count_if(sample, fits)) / rows};
}

char find_delimiter(std::string_view text, const ReadContext& context) {
  char best = no_delimiter;
  Merit best_merit{false, 0};
  std::exception_ptr too_wide;
  for (const char delimiter : delimiters) {
    std::optional<Merit> merit;
    try {
      merit = merit_of(delimiter, text, context);
    } catch (const TooManyCells&) {
      too_wide = std::current_exception();  // It may be the commas of WKT, between semicolons.
    }
    if (!merit || *merit <= best_merit) continue;
    best = delimiter;
    best_merit = *merit;
  }
  if (best == no_delimiter && too_wide) std::rethrow_exception(too_wide);
  return best;
}

/// The lines that hold anything and end outside quotes: about the table's rows, found without storing any.
/// 0 if they are too few to pass a limit.
std::size_t rows_if_many(std::string_view text, char delimiter) {
  if (std::cmp_less(std::ranges::count(text, '\n'), limits::cells / limits::columns)) return 0;
  std::size_t rows = 0;
  bool quoted = false;
  bool filled = false;
  for (const char c : text) {
    if (c == '"') {
      quoted = !quoted;
    } else if (c == '\n' && !quoted) {
      rows += std::exchange(filled, false) ? 1 : 0;
    } else if (c != delimiter && c != ' ') {
      filled = true;
    }
  }
  return rows;
}

}  // namespace

VectorLayer read_delimited(std::string bytes, const ReadContext& context) {
  const DecodedText decoded = decode_text(std::move(bytes), context.encoding, context.label);
  std::string_view text = decoded.text;
  const std::optional<char> declared = take_declared_delimiter(text);
  const char delimiter = declared ? *declared : find_delimiter(text, context);
  VectorLayer table = read_table(RowSplitter(text, delimiter, declared ? 2 : 1, context), context,
                                 rows_if_many(text, delimiter));
  table.delimiter = delimiter;
  if (decoded.guessed) context.report_guessed_encoding();
  return table;
}

}  // namespace railrisk
