#pragma once

#include <string>
#include <vector>

#include "railrisk/io/fields/code_list.h"
#include "railrisk/io/fields/parse_number.h"
#include "railrisk/io/fields/preset.h"
#include "railrisk/io/fields/source_table.h"

namespace railrisk {

/// What a cell says about a field.
struct Reading {
  enum class State { Unknown, Known, Unreadable };

  State state = State::Unknown;
  double number = 0;      ///< Also a flag, or the position of a choice.
  std::string_view text;  ///< Text or a date. Valid until the reader's next call.

  static Reading of(double number) { return {State::Known, number}; }
  static Reading of(std::string_view text) { return {State::Known, 0, text}; }
  static Reading unreadable() { return {State::Unreadable}; }
  bool known() const { return state == State::Known; }
};

/// Reads one column, or a constant, by one rule. All that holds for the whole column is settled once.
class ValueReader {
 public:
  /// `column` is null for a constant. Throws Error for an ambiguous column or a faulty rule.
  ValueReader(const FieldSpec& field, const Rule& rule, const Column* column, const VectorLayer& layer,
              const Settings& settings);

  Reading read(std::size_t row);
  const Column* column() const { return column_; }

 private:
  /// The value that a code stands for.
  struct Meaning {
    Reading reading;
    std::string text;
  };

  void learn_codes();
  void settle_notation(const VectorLayer& layer, const Settings& settings);
  Meaning meaning_of(const std::string& text);

  Reading read_member(std::string_view object);
  Reading read_cell(const Cell& cell);
  Reading read_list(std::string_view list);
  Reading convert(const Cell& cell);
  Reading to_number(const Cell& cell) const;
  Reading to_choice(const Cell& cell) const;
  Reading to_words(const Cell& cell);
  Reading to_date(const Cell& cell);
  Reading with_suffix(const ParsedNumber& number) const;

  const FieldSpec& field_;
  const Rule& rule_;
  const Column* column_;
  const Unit* field_unit_;
  double factor_ = 1;  ///< From a bare number to the field's unit.
  DecimalMark mark_ = DecimalMark::Unknown;
  DateOrder order_ = DateOrder::Unknown;
  bool drop_point_zero_ = false;
  CodeList codes_;
  std::vector<Meaning> meanings_;  ///< One for each code.
  std::optional<Meaning> other_;
  CodeList choices_;
  std::string scratch_;
  std::string member_;
};

/// What a field's values must be, in words: "a number", "one of passive, lights, gates".
std::string expected_value(const FieldSpec& field);

}  // namespace railrisk
