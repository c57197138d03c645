#include "railrisk/io/source/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

/// The start of a row, for a message.
std::string excerpt(const TableRow& row) {
  std::string text;
  for (const std::string& cell : row.cells) {
    if (!cell.empty()) text += (text.empty() ? "" : " | ") + cell;
  }
  std::size_t end = 100;
  if (text.size() <= end) return text;
  while ((static_cast<unsigned char>(text[end]) & 0xC0) == 0x80) --end;
  return text.substr(0, end) + "...";
}

bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != std::string_view::npos; }

class TableBuilder {
 public:
  TableBuilder(const TableRow& header, std::span<const TableRow> sample, const ReadContext& context)
      : context_(context), header_(header), table_{.label = context.label} {
    context.check_size(0, header.cells.size());
    name_columns();
    learn_form(sample);
  }

  void add(const TableRow& row) {
    if (width() > 1 && (is_remark(row) || is_stray_text(row))) {
      remarks_.push_back(row);
      return;
    }
    // Data follows, so these were not below the table.
    for (const TableRow& held : remarks_) place(held);
    remarks_.clear();
    place(row);
  }

  VectorLayer finish() {
    for (const TableRow& row : remarks_) leave_out(row, "footer_row", "is a remark below the table");
    if (misfits_ > table_.size()) {
      context_.fail(
          fmt::format("most rows do not fit the header: line {} has {} cells, and the header on line {} has "
                      "{}. A value that holds the delimiter, such as a decimal comma, must be in quotes.",
                      first_misfit_.line, first_misfit_.cells.size(), header_.line, width()));
    }
    std::vector<Column> columns;
    for (std::size_t i = 0; i < width(); ++i) {
      if (used_[i] || !header_.cells[i].empty()) columns.push_back(std::move(table_.columns[i]));
    }
    table_.columns = std::move(columns);
    return std::move(table_);
  }

 private:
  /// What a column has held in the sample's whole rows.
  struct Seen {
    bool figure = false;
    bool word = false;
    bool no_digit = false;  ///< In a row that has other values too, as for `space`.
    bool space = false;
    bool any = false;
  };

  std::size_t width() const { return header_.cells.size(); }

  void name_columns() {
    std::set<std::string> taken;
    for (const std::string& cell : header_.cells) taken.insert(lower(cell));
    std::map<std::string, int> uses;
    for (std::size_t i = 0; i < width(); ++i) {
      std::string given = header_.cells[i];
      std::ranges::replace(given, '\n', ' ');
      std::string name = given;
      int& use = uses[lower(given)];
      if (++use > 1 || given.empty()) {
        name = given.empty() ? fmt::format("column_{}", i + 1) : fmt::format("{}_{}", given, use);
        while (!taken.insert(lower(name)).second) name += '_';
        if (!given.empty()) {
          context_.report(
              "repeated_column", Action::Noted,
              fmt::format("Column {} repeats the name '{}', so it is called '{}'.", i + 1, given, name),
              header_.line);
        }
      }
      table_.columns.emplace_back(name, ColumnType::Text);
    }
    used_.resize(width());
  }

  void learn_form(std::span<const TableRow> sample) {
    named_width_ = width();
    while (header_.cells[named_width_ - 1].empty()) --named_width_;
    const auto has_trailing_delimiter = [this](const TableRow& row) {
      return row.cells.size() == width() + 1 && row.cells.back().empty();
    };
    const auto is_whole = [this](const TableRow& row) { return row.cells.size() == width(); };
    trailing_delimiter_ =
        std::ranges::count_if(sample, has_trailing_delimiter) > std::ranges::count_if(sample, is_whole);
    seen_.resize(width());
    for (const TableRow& row : sample) {
      if (!is_regular(row) || is_total(row) || is_units(row)) continue;
      const bool alone = row.filled() == 1;
      for (std::size_t i = 0; i < std::min(width(), row.cells.size()); ++i) {
        if (!row.cells[i].empty()) (is_figure(row.cells[i]) ? seen_[i].figure : seen_[i].word) = true;
        if (row.cells[i].empty() || alone) continue;
        seen_[i].any = true;
        seen_[i].no_digit |= !has_digit(row.cells[i]);
        seen_[i].space |= row.cells[i].find(' ') != std::string::npos;
      }
    }
  }

  bool is_regular(const TableRow& row) const {
    const std::size_t count = row.cells.size();
    if (trailing_delimiter_ && count == width() + 1) return row.cells.back().empty();
    return count >= named_width_ && count <= width();
  }

  /// Whether a row only lacks cells at its end, as some programs write it, with no sign of a shift.
  bool is_merely_short(const TableRow& row) const {
    if (row.cells.size() > width()) return false;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (row.cells[i].empty() || seen_[i].figure == seen_[i].word) continue;
      if (is_figure(row.cells[i]) != seen_[i].figure) return false;
    }
    return true;
  }

  /// Whether the row is a single value that is no record: an end mark, a heading, a page number.
  bool is_stray_text(const TableRow& row) const {
    if (row.filled() != 1 || row.cells.size() > width()) return false;
    const auto cell = std::ranges::find_if_not(row.cells, &std::string::empty);
    if (is_end_mark(*cell)) return true;
    if (width() <= 2) return false;
    // A lone cell without a line end may be a record that was cut short.
    if (row.cells.size() == 1) return !row.unended;
    const Seen& seen = seen_[cell - row.cells.begin()];
    return seen.any &&
           ((!seen.no_digit && !has_digit(*cell)) || (!seen.space && cell->find(' ') != std::string::npos));
  }

  void place(const TableRow& row) {
    if (width() > 1 && is_stray_text(row)) {
      leave_out(row, "footer_row", "holds a single text, and is no record");
    } else if (is_total(row)) {
      leave_out(row, "footer_row", "is a total of other rows");
    } else if (table_.size() == 0 && is_units(row)) {
      leave_out(row, "units_row", "gives units, which are not read: a column's name sets its unit");
    } else if (row.cells == header_.cells) {
      leave_out(row, "repeated_header", "repeats the header");
    } else if (is_regular(row)) {
      append(row);
    } else {
      place_ragged(row);
    }
  }

  void place_ragged(const TableRow& row) {
    const std::string counts = fmt::format("has {} cells where the header has {}", row.cells.size(), width());
    if (row.unended && row.cells.size() < width() && short_rows_ == 0 && table_.size() > 0) {
      context_.fail(
          fmt::format("the file seems cut short: its last line, {}, {} and no line end.", row.line, counts));
    }
    if (is_merely_short(row)) {
      ++short_rows_;
      context_.report("short_row", Action::Assumed,
                      fmt::format("The line {}; the last columns are taken as empty.", counts), row.line);
      append(row);
    } else {
      if (misfits_++ == 0) first_misfit_ = row;
      leave_out(row, "ragged_row", counts + ", so its values cannot be matched to the columns");
    }
  }

  void append(const TableRow& row) {
    context_.check_size(table_.size() + 1, width());
    table_.features.push_back(row.line);
    for (std::size_t i = 0; i < width(); ++i) {
      const bool filled = i < row.cells.size() && !row.cells[i].empty();
      table_.columns[i].push(filled ? Cell(std::string_view(row.cells[i])) : Cell());
      if (filled) used_[i] = true;
    }
  }

  void leave_out(const TableRow& row, std::string code, std::string_view cause) const {
    context_.report(std::move(code), Action::LeftOut, fmt::format("The line {}: {}", cause, excerpt(row)),
                    row.line);
  }

  const ReadContext& context_;
  const TableRow& header_;
  VectorLayer table_;
  std::size_t named_width_ = 0;      ///< Up to the last column that has a name.
  bool trailing_delimiter_ = false;  ///< The rows end with one, and the header does not.
  std::vector<Seen> seen_;
  std::vector<bool> used_;
  std::vector<TableRow> remarks_;
  std::size_t short_rows_ = 0;
  std::size_t misfits_ = 0;
  TableRow first_misfit_;
};

}  // namespace

VectorLayer read_table(const RowReader& read, const ReadContext& context, std::size_t known_rows) {
  const std::vector<TableRow> sample = sample_rows(read);
  if (sample.empty()) context.fail("the table is empty.");
  const auto header = find_header(sample);
  if (!header) {
    context.fail(fmt::format("no row names the columns. Add a header above line {}: {}", sample[0].line,
                             excerpt(sample[0])));
  }
  if (*header > 0) {
    context.feedback.info(
        fmt::format("{}: the header is on line {}; what stands above it is taken as a title.", context.label,
                    sample[*header].line));
  }
  if (known_rows > *header) context.check_size(known_rows - *header - 1, sample[*header].cells.size());
  const auto first_rows = std::span(sample).subspan(*header + 1);
  TableBuilder builder(sample[*header], first_rows, context);
  for (const TableRow& row : first_rows) builder.add(row);
  for (TableRow row; next_filled_row(read, row);) {
    context.feedback.throw_if_cancelled();
    builder.add(row);
  }
  return builder.finish();
}

}  // namespace railrisk
