#include "railrisk/io/fields/read_field.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/value_reader.h"

namespace railrisk {

namespace {

using State = Reading::State;

std::string shortened(std::string text) {
  std::size_t size = 60;
  if (text.size() <= size) return text;
  while (size > 0 && (text[size] & 0xC0) == 0x80) --size;  // Not within a character.
  return text.replace(size, std::string::npos, "...");
}

class RowTest {
 public:
  RowTest(const Condition& condition, const SourceTable& table)
      : column_(table.find(condition.column)), codes_(condition.values) {}

  Cell cell(std::size_t row) const { return column_ ? (*column_)[row] : Cell{}; }
  bool holds(std::size_t row) const { return codes_.find(cell(row)).has_value(); }

 private:
  const Column* column_;
  CodeList codes_;
};

class RuleReader {
 public:
  RuleReader(const FieldSpec& field, const Rule& rule, const SourceTable& table, const Settings& settings)
      : rule_(rule), unknown_(rule.unknown) {
    if (rule.combine != Rule::Combine::Single && field.type != FieldType::Number &&
        field.type != FieldType::Whole) {
      throw Error(
          fmt::format("{}: sum and highest need numbers, and {} is not one.", rule.user_place, field.name));
    }
    if (rule.constant) parts_.emplace_back(field, rule, nullptr, table.layer(), settings);
    for (const auto* names : {&rule.columns, &rule.plus}) {
      for (const std::string& name : *names) {
        parts_.emplace_back(field, rule, table.find(name), table.layer(), settings);
      }
    }
    for (const Condition& condition : rule.when) when_.emplace_back(condition, table);
    for (const Condition& condition : rule.unless) unless_.emplace_back(condition, table);
  }

  Reading read(std::size_t row) {
    const auto holds = [row](const RowTest& test) { return test.holds(row); };
    if (!std::ranges::all_of(when_, holds)) return {};
    if (!unless_.empty() && std::ranges::all_of(unless_, holds)) return {};
    return rule_.combine == Rule::Combine::Single ? parts_.front().read(row) : combine(row);
  }

  /// The cells behind a value, for a message: "AADT is 'many'".
  std::string describe(std::size_t row) const {
    std::vector<std::string> cells;
    for (const ValueReader& part : parts_) {
      if (!part.column()) return fmt::format("The preset gives '{}'", *rule_.constant);
      cells.push_back(
          fmt::format("{} is '{}'", part.column()->name(), shortened(to_text((*part.column())[row]))));
    }
    return join(cells, ", ");
  }

 private:
  Reading combine(std::size_t row) {
    const bool sum = rule_.combine == Rule::Combine::Sum;
    Reading total;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const Reading part = parts_[i].read(row);
      if (part.state == State::Unreadable) return part;
      if (!part.known()) {
        if (sum && i < rule_.columns.size()) return {};
      } else if (!total.known()) {
        total = part;
      } else if (sum && (part.number < 0 || total.number < 0)) {
        total.number = std::min(part.number, total.number);  // A negative part must not hide in the total.
      } else {
        total.number = sum ? total.number + part.number : std::max(total.number, part.number);
      }
    }
    return total.known() && unknown_.has_number(total.number) ? Reading{} : total;
  }

  const Rule& rule_;
  CodeList unknown_;
  std::vector<ValueReader> parts_;
  std::vector<RowTest> when_;
  std::vector<RowTest> unless_;
};

ColumnType column_type(FieldType type) {
  if (type == FieldType::Text) return ColumnType::Text;
  if (type == FieldType::Date) return ColumnType::Date;
  if (type == FieldType::Flag) return ColumnType::Flag;
  return type == FieldType::Number ? ColumnType::Real : ColumnType::Integer;
}

bool is_possible(const FieldSpec& field, double value, bool check_range) {
  if (field.type != FieldType::Number && field.type != FieldType::Whole) return true;
  if (!std::isfinite(value) || (check_range && (value < field.min || value > field.max))) return false;
  return field.type == FieldType::Number ||
         (value == std::floor(value) && std::abs(value) <= std::numeric_limits<int>::max());
}

std::string possible_values(const FieldSpec& field) {
  std::string words = expected_value(field);
  if (std::isfinite(field.min)) words += fmt::format(" from {}", field.min);
  if (std::isfinite(field.max)) words += fmt::format(" up to {}", field.max);
  return words;
}

RowProblem problem_of(const FieldSpec& field, const Reading& reading, const RuleReader& rule,
                      std::size_t row) {
  const bool numeric = field.type == FieldType::Number || field.type == FieldType::Whole;
  const char* code = reading.known() ? "impossible_value"
                     : numeric       ? "unreadable_number"
                                     : "unreadable_value";
  return {row, code, Action::Assumed,
          fmt::format("{}, but {} must be {}. It counts as unknown.", rule.describe(row), field.name,
                      reading.known() ? possible_values(field) : expected_value(field)),
          field.name};
}

Cell cell_of(const Reading& reading, FieldType type) {
  if (type == FieldType::Text || type == FieldType::Date) return reading.text;
  if (type == FieldType::Number) return reading.number;
  return static_cast<std::int64_t>(reading.number);
}

}  // namespace

FieldReading read_field(const FieldMatch& match, const SourceTable& table, const Rows& rows,
                        const Settings& settings, const Feedback& feedback, bool check_range) {
  const FieldSpec& field = match.field;
  std::vector<RuleReader> rules;
  rules.reserve(match.rules.size());
  for (const Rule& rule : match.rules) rules.emplace_back(field, rule, table, settings);

  FieldReading result{Column(field.name, column_type(field.type))};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i % 4096 == 0) feedback.throw_if_cancelled();
    Cell cell;
    for (RuleReader& rule : rules) {
      const Reading reading = rule.read(rows[i]);
      if (reading.state == State::Unknown) continue;
      if (reading.known() && is_possible(field, reading.number, check_range)) {
        cell = cell_of(reading, field.type);
      } else {
        result.problems.push_back(problem_of(field, reading, rule, rows[i]));
      }
      break;
    }
    result.values.push(cell);
  }
  return result;
}

std::size_t apply_allow_list(const KeepRule& keep, const SourceTable& table, Rows& rows,
                             std::vector<RowProblem>& problems) {
  const RowTest test(keep.condition, table);
  return std::erase_if(rows, [&](std::size_t row) {
    if (test.holds(row) != keep.except) return false;
    if (!keep.quiet) {
      problems.push_back(
          {row, "not_kept", Action::LeftOut,
           fmt::format("{} is '{}': {}.", keep.condition.column, to_text(test.cell(row)), keep.reason),
           keep.condition.column});
    }
    return true;
  });
}

std::string describe_values(const KeepRule& keep, const SourceTable& table) {
  const RowTest test(keep.condition, table);
  std::map<std::string, std::size_t> counts;
  for (std::size_t row = 0; row < table.layer().size(); ++row) ++counts[shortened(to_text(test.cell(row)))];
  std::vector<std::string> found;
  found.reserve(counts.size());
  for (const auto& entry : counts) found.push_back(entry.first);
  std::ranges::stable_sort(found, std::greater(), [&](const std::string& value) { return counts.at(value); });
  const auto listed = [](const std::vector<std::string>& values) {
    constexpr std::size_t most = 8;
    const std::span first(values.data(), std::min(most, values.size()));
    return fmt::format("'{}'{}", join(first, "', '"), values.size() > most ? " and others" : "");
  };
  return fmt::format("The column holds {}; the preset {} {}.", listed(found),
                     keep.except ? "leaves out" : "keeps", listed(keep.condition.values));
}

}  // namespace railrisk
