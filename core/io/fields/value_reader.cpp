#include "railrisk/io/fields/value_reader.h"

#include <cpl_json.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/notation.h"
#include "railrisk/io/fields/parse_words.h"
#include "railrisk/io/gdal_scope.h"

namespace railrisk {

namespace {

bool is_numeric(const FieldSpec& field) {
  return field.type == FieldType::Number || field.type == FieldType::Whole;
}

Reading unknown_or_unreadable(const Cell& cell) {
  return has_no_value(cell) ? Reading{} : Reading::unreadable();
}

std::optional<bool> flag_of(const Cell& cell) {
  const auto* text = std::get_if<std::string_view>(&cell);
  return text ? parse_flag(*text) : parse_flag(to_text(cell));
}

/// Whether whole numbers went through a program that wrote each of them as "123.0".
bool all_end_in_point_zero(const Column& column) {
  for (std::size_t row = 0; row < column.size(); ++row) {
    const Cell cell = column[row];
    if (has_no_value(cell)) continue;
    const std::string_view text = trim(std::get<std::string_view>(cell));
    if (text.size() < 3 || !text.ends_with(".0") || text.find_first_not_of("0123456789") != text.size() - 2) {
      return false;
    }
  }
  return true;
}

/// Whether "MGT" or "%" after a number only repeats what the field's name says.
bool names_the_unit(std::string_view field, std::string_view suffix) {
  if (suffix == "%") return field.ends_with("percent") || field.ends_with("_pct");
  const std::vector<std::string_view> words = split(field, '_');
  return std::ranges::any_of(words,
                             [suffix](std::string_view word) { return equal_ignoring_case(word, suffix); });
}

/// Kilometres and metres as in "173,1 + 13", or OpenStreetMap's miles as in "mi:12.3". No part has thousands.
std::optional<double> parse_chainage(std::string_view text) {
  std::string plain(text.substr(text.starts_with("mi:") ? 3 : 0));
  std::ranges::replace(plain, ',', '.');
  const std::vector<std::string_view> parts = split(plain, '+');
  double total = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto number = parse_number(trim(parts[i]), DecimalMark::Point);
    if (i > 1 || !number || !number->suffix.empty()) return std::nullopt;
    total += i == 0 ? number->value : number->value / 1000;
  }
  return total;
}

}  // namespace

std::string expected_value(const FieldSpec& field) {
  if (field.type == FieldType::Choice) return "one of " + join(field.choices, ", ");
  if (field.type == FieldType::Flag) return "yes or no";
  if (field.type == FieldType::Date) return "a date";
  return field.type == FieldType::Whole ? "a whole number" : "a number";
}

ValueReader::ValueReader(const FieldSpec& field, const Rule& rule, const Column* column,
                         const VectorLayer& layer, const Settings& settings)
    : field_(field),
      rule_(rule),
      column_(column),
      field_unit_(unit_of_name(field.name)),
      choices_(field.choices) {
  if (rule.unit && (!field_unit_ || field_unit_->quantity != rule.unit->quantity)) {
    throw Error(fmt::format("{}: {} is not measured in {}.", rule.user_place, field.name, rule.unit->name));
  }
  if (rule.unit) factor_ = rule.unit->si / field_unit_->si;
  learn_codes();
  if (column) settle_notation(layer, settings);
}

ValueReader::Meaning ValueReader::meaning_of(const std::string& text) {
  // The numbers in a preset are TOML's, whatever the data use.
  mark_ = DecimalMark::Point;
  const Reading reading = convert(std::string_view(text));
  mark_ = DecimalMark::Unknown;
  if (reading.state == Reading::State::Unreadable && !rule_.user_place.empty()) {
    throw Error(fmt::format("{}: {} must be {}, not '{}'.{}", rule_.user_place, field_.name,
                            expected_value(field_), text, suggestion(text, field_.choices)));
  }
  return {{reading.state, reading.number}, std::string(reading.text)};
}

void ValueReader::learn_codes() {
  const auto learn = [this](const std::string& code, const std::string& meaning) {
    codes_.add(code);
    meanings_.push_back(meaning_of(meaning));
  };
  if (rule_.combine == Rule::Combine::Single) {
    for (const std::string& code : rule_.unknown) learn(code, "");
  } else {
    // The placeholders that are numbers apply to the total.
    for (const std::string& code : rule_.unknown) {
      if (!parse_number(code, DecimalMark::Point)) learn(code, "");
    }
  }
  for (const auto& [code, meaning] : rule_.values) learn(code, meaning);
  // Excepted track (49 CFR 213.4) has the speed limit of class 1.
  if (field_.name == "track_class") learn("X", "1"), learn("excepted", "1");
  if (const auto& rest = rule_.constant ? rule_.constant : rule_.other) other_ = meaning_of(*rest);
}

void ValueReader::settle_notation(const VectorLayer& layer, const Settings& settings) {
  if (field_.type == FieldType::Date) order_ = decide_date_order(*column_, layer, rule_.date_order, settings);
  if (field_.type == FieldType::Text && column_->type() == ColumnType::Text) {
    drop_point_zero_ = all_end_in_point_zero(*column_);
  }
  if (!is_numeric(field_)) return;
  if (!other_ && !rule_.chainage) mark_ = decide_decimal_mark(*column_, layer, field_, settings);
  std::ptrdiff_t lead_of_large = 0;
  for (std::size_t row = 0; rule_.scale_if_above && row < column_->size(); ++row) {
    const Reading reading = to_number((*column_)[row]);
    if (reading.number != 0) lead_of_large += std::abs(reading.number) > *rule_.scale_if_above ? 1 : -1;
  }
  if (!rule_.scale_if_above || lead_of_large > 0) factor_ *= rule_.scale;
}

Reading ValueReader::read(std::size_t row) {
  if (!column_) return {other_->reading.state, other_->reading.number, other_->text};
  const Cell cell = (*column_)[row];
  if (!rule_.member.empty() && column_->type() == ColumnType::Text && !is_null(cell))
    return read_member(std::get<std::string_view>(cell));
  if (rule_.separator != 0) {
    const auto* text = std::get_if<std::string_view>(&cell);
    if (text && text->find(rule_.separator) != std::string_view::npos) return read_list(*text);
  }
  return read_cell(cell);
}

Reading ValueReader::read_member(std::string_view object) {
  const GdalScope gdal;
  CPLJSONDocument json;
  if (!object.starts_with('{') || !json.LoadMemory(std::string(object))) return {};
  member_ = json.GetRoot().GetString(rule_.member);
  return read_cell(std::string_view(member_));
}

Reading ValueReader::read_list(std::string_view list) {
  Reading highest;
  for (const std::string_view part : split(list, rule_.separator)) {
    const Reading reading = read_cell(part);
    if (reading.state == Reading::State::Unreadable || (reading.known() && !is_numeric(field_)))
      return reading;
    if (reading.known() && (!highest.known() || reading.number > highest.number)) highest = reading;
  }
  return highest;
}

Reading ValueReader::read_cell(const Cell& cell) {
  const auto code = codes_.empty() ? std::nullopt : codes_.find(cell);
  if (!code && (!other_ || has_no_value(cell))) return convert(cell);
  const Meaning& meaning = code ? meanings_[*code] : *other_;
  return {meaning.reading.state, meaning.reading.number, meaning.text};
}

Reading ValueReader::convert(const Cell& cell) {
  if (is_null(cell)) return {};
  if (is_numeric(field_)) return to_number(cell);
  if (field_.type == FieldType::Choice) return to_choice(cell);
  if (field_.type == FieldType::Text) return to_words(cell);
  if (field_.type == FieldType::Date) return to_date(cell);
  const auto flag = flag_of(cell);
  return flag ? Reading::of(*flag ? 1.0 : 0.0) : unknown_or_unreadable(cell);
}

Reading ValueReader::to_number(const Cell& cell) const {
  if (const auto* whole = std::get_if<std::int64_t>(&cell))
    return Reading::of(static_cast<double>(*whole) * factor_);
  if (const auto* real = std::get_if<double>(&cell)) return Reading::of(*real * factor_);
  if (is_null(cell)) return {};
  const std::string_view text = std::get<std::string_view>(cell);
  if (text.empty()) return {};
  if (rule_.chainage) {
    const std::optional<double> place = parse_chainage(text);
    return place ? Reading::of(*place * factor_) : unknown_or_unreadable(cell);
  }
  const auto number = parse_number(text, mark_);
  if (number && number->suffix.empty()) return Reading::of(number->value * factor_);
  if (field_.name == "longitude" || field_.name == "latitude") {
    if (const auto degrees = parse_degrees(text)) return Reading::of(*degrees);
  }
  return number ? with_suffix(*number) : unknown_or_unreadable(cell);
}

Reading ValueReader::with_suffix(const ParsedNumber& number) const {
  const Unit* unit = find_unit(number.suffix);
  if (unit && field_unit_ && unit->quantity == field_unit_->quantity) {
    return Reading::of(number.value * (unit->si / field_unit_->si));
  }
  return names_the_unit(field_.name, number.suffix) ? Reading::of(number.value) : Reading::unreadable();
}

Reading ValueReader::to_choice(const Cell& cell) const {
  auto position = choices_.find(cell);
  if (const auto flag = position ? std::nullopt : flag_of(cell)) {
    position = choices_.find(std::string_view(*flag ? "yes" : "no"));
  }
  if (!position && !has_no_value(cell)) {
    const std::string key = name_key(to_text(cell));
    const auto choice = std::ranges::find(field_.choices, key, name_key);
    // Without its punctuation, "1.5" would be the choice "15".
    if (choice != field_.choices.end() && !parse_number(key, DecimalMark::Point)) {
      position = static_cast<std::size_t>(choice - field_.choices.begin());
    }
  }
  return position ? Reading::of(static_cast<double>(*position)) : unknown_or_unreadable(cell);
}

Reading ValueReader::to_words(const Cell& cell) {
  if (const auto* text = std::get_if<std::string_view>(&cell)) {
    const std::string_view words = trim(*text);
    // NA is also Namibia, North America, and the initials of many a place.
    if (has_no_value(words) && (drop_point_zero_ || !equal_ignoring_case(words, "NA"))) return {};
    return Reading::of(drop_point_zero_ ? words.substr(0, words.rfind(".0")) : words);
  }
  const auto* real = std::get_if<double>(&cell);
  if (real && !std::isfinite(*real)) return {};
  scratch_ = real && *real == std::floor(*real) ? fmt::format("{:.0f}", *real) : to_text(cell);
  return Reading::of(std::string_view(scratch_));
}

Reading ValueReader::to_date(const Cell& cell) {
  auto date = parse_date(to_text(cell), order_);
  if (!date) return unknown_or_unreadable(cell);
  scratch_ = std::move(*date);
  return Reading::of(std::string_view(scratch_));
}

}  // namespace railrisk
