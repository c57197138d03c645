#include "railrisk/io/fields/notation.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/io/fields/parse_words.h"

namespace railrisk {

namespace {

/// Evidence is gathered from this many cells of a column, spread evenly.
constexpr std::size_t sample_size = 20'000;

std::string_view text_at(const Column& column, std::size_t row) {
  const Cell cell = column[row];
  const auto* text = std::get_if<std::string_view>(&cell);
  return text ? *text : std::string_view();
}

struct Votes {
  std::size_t point = 0;
  std::size_t comma = 0;
  std::size_t undecided = 0;
  std::size_t not_numbers = 0;

  /// A few slips do not overturn a clear majority.
  DecimalMark winner() const {
    if (point > 9 * comma) return DecimalMark::Point;
    return comma > 9 * point ? DecimalMark::Comma : DecimalMark::Unknown;
  }
};

Votes count_votes(const Column& column) {
  Votes votes;
  for (std::size_t row = 0; row < column.size(); row += column.size() / sample_size + 1) {
    const std::string_view text = text_at(column, row);
    const DecimalMark mark = evident_decimal_mark(text);
    if (mark != DecimalMark::Unknown) {
      ++(mark == DecimalMark::Point ? votes.point : votes.comma);
    } else if (needs_decimal_mark(text)) {
      ++votes.undecided;
    } else if (!parse_number(text, mark) && !is_no_value(text)) {
      ++votes.not_numbers;
    }
  }
  return votes;
}

DecimalMark mark_of_other_columns(const Column& own, const VectorLayer& layer) {
  Votes columns;
  for (const Column& column : layer.columns) {
    if (&column == &own || column.type() != ColumnType::Text) continue;
    const Votes votes = count_votes(column);
    if (votes.not_numbers > votes.point + votes.comma || votes.winner() == DecimalMark::Unknown) continue;
    ++(votes.winner() == DecimalMark::Point ? columns.point : columns.comma);
  }
  return columns.winner();
}

bool all_possible(const Column& column, DecimalMark mark, const FieldSpec& field) {
  for (std::size_t row = 0; row < column.size(); ++row) {
    const std::string_view text = text_at(column, row);
    if (!needs_decimal_mark(text)) continue;
    const double value = parse_number(text, mark)->value;
    if (value < field.min || value > field.max) return false;
    if (field.type == FieldType::Whole && value != std::floor(value)) return false;
  }
  return true;
}

DecimalMark mark_from_clues(const Column& column, const VectorLayer& layer, const FieldSpec& field,
                            std::string_view example) {
  const Votes votes = count_votes(column);
  // One mistyped "12,34" must not turn a column of thousands into decimals.
  if (votes.winner() != DecimalMark::Unknown && 4 * (votes.point + votes.comma) >= votes.undecided) {
    return votes.winner();
  }
  const DecimalMark of_file = mark_of_other_columns(column, layer);
  if (of_file != DecimalMark::Unknown) return of_file;
  if (layer.delimiter == ',') return DecimalMark::Point;
  if (layer.delimiter == 0 && example.find('.') != std::string_view::npos && votes.comma == 0) {
    return DecimalMark::Point;
  }
  const bool by_point = all_possible(column, DecimalMark::Point, field);
  if (by_point == all_possible(column, DecimalMark::Comma, field)) return DecimalMark::Unknown;
  return by_point ? DecimalMark::Point : DecimalMark::Comma;
}

}  // namespace

std::string place_of_row(const VectorLayer& layer, std::size_t row) {
  return fmt::format("{}, {} {}", layer.label, layer.delimiter != 0 ? "line" : "feature",
                     layer.features[row]);
}

DecimalMark decide_decimal_mark(const Column& column, const VectorLayer& layer, const FieldSpec& field,
                                const Settings& settings) {
  if (column.type() != ColumnType::Text) return DecimalMark::Unknown;
  std::size_t row = 0;
  while (row < column.size() && !needs_decimal_mark(text_at(column, row))) ++row;
  // The setting serves every input of a run, so it decides only where there is a doubt.
  if (row == column.size()) return DecimalMark::Unknown;
  const auto set = static_cast<DecimalMark>(settings.choice("input.decimal_mark"));
  if (set != DecimalMark::Unknown) return set;

  const std::string_view example = text_at(column, row);
  const DecimalMark mark = mark_from_clues(column, layer, field, example);
  if (mark != DecimalMark::Unknown) return mark;
  throw Error(fmt::format(
      "{}, column '{}': '{}' is {} with a decimal point and {} with a decimal comma, and the file does not "
      "show which it uses. Set input.decimal_mark to point or comma.",
      place_of_row(layer, row), column.name(), example, parse_number(example, DecimalMark::Point)->value,
      parse_number(example, DecimalMark::Comma)->value));
}

DateOrder decide_date_order(const Column& column, const VectorLayer& layer, DateOrder usual,
                            const Settings& settings) {
  const auto set = static_cast<DateOrder>(settings.choice("input.date_order"));
  if (set != DateOrder::Unknown || column.type() != ColumnType::Text) return set;
  std::size_t day_first = 0;
  std::size_t month_first = 0;
  std::optional<std::size_t> doubtful;
  for (std::size_t row = 0; row < column.size(); ++row) {
    const std::string_view text = text_at(column, row);
    if (text.size() > 4 && text[4] == '-' && text[2] != '-' && text[1] != '-') continue;  // The year leads.
    const auto by_day = parse_date(text, DateOrder::DayFirst);
    const auto by_month = parse_date(text, DateOrder::MonthFirst);
    if (by_day.has_value() != by_month.has_value()) {
      ++(by_day ? day_first : month_first);
    } else if (by_day != by_month && !doubtful && !parse_date(text, DateOrder::Unknown)) {
      doubtful = row;
    }
  }
  if (day_first > 9 * month_first) return DateOrder::DayFirst;
  if (month_first > 9 * day_first) return DateOrder::MonthFirst;
  if (!doubtful) return DateOrder::Unknown;
  if (usual != DateOrder::Unknown && day_first == 0) return usual;
  throw Error(
      fmt::format("{}, column '{}': '{}' may have the day or the month first, and the other dates do not "
                  "show which. Set input.date_order to day_first or month_first.",
                  place_of_row(layer, *doubtful), column.name(), text_at(column, *doubtful)));
}

}  // namespace railrisk
