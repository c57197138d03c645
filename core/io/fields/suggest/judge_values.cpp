#include "railrisk/io/fields/suggest/judge_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/parse_number.h"
#include "railrisk/io/fields/parse_words.h"

namespace railrisk {

namespace {

/// A column with more different values than this holds no codes.
constexpr std::size_t most_codes = 40;

bool holds_codes(const ValueCounts& values) { return values.complete && values.entries.size() <= most_codes; }

/// "1,500" is taken for 1500. Reading settles that later, from the whole file.
std::optional<ParsedNumber> likely_number(std::string_view text) {
  const std::optional<ParsedNumber> number = parse_number(text, DecimalMark::Point);
  return number && evident_decimal_mark(text) != DecimalMark::Comma ? number
                                                                    : parse_number(text, DecimalMark::Comma);
}

/// Of a label such as "Class 4" or "100 to 160 km/h".
std::optional<double> highest_number_in(std::string_view text) {
  std::optional<double> highest;
  constexpr std::string_view digits = "0123456789";
  for (std::size_t from = text.find_first_of(digits); from != std::string_view::npos;) {
    const std::size_t to = text.find_first_not_of("0123456789.,", from);
    if (const auto number = likely_number(text.substr(from, to - from)))
      highest = std::max(highest, std::optional(number->value));
    from = text.find_first_of(digits, to);
  }
  return highest;
}

class NumberJudge {
 public:
  NumberJudge(const FieldSpec& field, const ColumnHint& hint, const NameTerms& name,
              const ValueCounts& values)
      : field_(field), hint_(hint), name_(name), values_(values) {}

  std::optional<JudgedValues> judge(double scale) {
    constexpr double least_share = 0.8;
    judged_.suggestion.rule.scale = scale;
    for (const ValueCounts::Entry& entry : values_.entries) take(entry);
    if (usual_ == 0 || static_cast<double>(usual_) < least_share * static_cast<double>(stated_))
      return std::nullopt;
    Rule& rule = judged_.suggestion.rule;
    if (hint_.zero_is_unknown && !values_.complete && std::ranges::count(rule.unknown, "0") == 0)
      rule.unknown.emplace_back("0");
    if (const Unit* own = unit_of_name(field_.name))
      rule.unit = own->quantity == Quantity::Speed ? speed_unit() : length_unit();
    judged_.share_understood = static_cast<double>(usual_) / static_cast<double>(stated_);
    return judged_;
  }

 private:
  bool is_placeholder(double number) const {
    constexpr std::array<double, 5> nines{99, 999, 9999, 99999, 999999};
    if (number == 0) return hint_.zero_is_unknown;
    const bool unusual = number < hint_.lowest || number > hint_.highest;
    return unusual && (number == -1 || std::ranges::count(nines, std::abs(number)) > 0);
  }

  /// Adds a code to the rule where the text would not be read as it stands.
  std::optional<double> number_of(const std::string& text) {
    const std::optional<ParsedNumber> plain = likely_number(text);
    if (plain && (plain->suffix.empty() || plain->suffix == "%")) return plain->value;
    if (plain && unit_of_name(field_.name) && find_unit(plain->suffix)) {
      written_unit_ = find_unit(plain->suffix);
      return plain->value;
    }
    if (!holds_codes(values_) || judged_.suggestion.rule.scale != 1 || hint_.quiet) return std::nullopt;
    const std::optional<std::string> meaning = meaning_in(text, hint_.values);
    const std::optional<double> number = highest_number_in(meaning.value_or(text));
    if (!number) return std::nullopt;
    judged_.meanings += meaning ? 1 : 0;
    if (const NameTerms words(text); words.has("kmh") || words.has("mph"))
      written_unit_ = find_unit(words.has("kmh") ? "kmh" : "mph");
    judged_.suggestion.rule.values.emplace_back(text, fmt::format("{}", *number));
    return number;
  }

  void take(const ValueCounts::Entry& entry) {
    const std::optional<double> number = number_of(entry.text);
    if (number && is_placeholder(*number)) {
      std::vector<std::string>& unknown = judged_.suggestion.rule.unknown;
      const std::string placeholder = fmt::format("{}", *number);
      if (std::ranges::count(unknown, placeholder) == 0) unknown.push_back(placeholder);
      return;
    }
    stated_ += entry.rows;
    if (!number) return;
    const double value = *number * judged_.suggestion.rule.scale;
    if (value < hint_.lowest || value > hint_.highest) return;
    if (field_.type == FieldType::Whole && value != std::floor(value)) return;
    usual_ += entry.rows;
    judged_.highest = std::max(judged_.highest, value);
    // The US limits for track without signals or cab signals (49 CFR 236.0).
    has_us_limit_ = has_us_limit_ || value == 49 || value == 59 || value == 79;
  }

  const Unit* speed_unit() {
    constexpr double fastest_mph = 150;
    if (name_.has("mph") || name_.has("kmh")) return find_unit(name_.has("mph") ? "mph" : "kmh");
    if (written_unit_ == find_unit("mph") || written_unit_ == find_unit("kmh")) return written_unit_;
    if (has_us_limit_) return find_unit("mph");
    judged_.suggestion.unit_is_a_guess = true;
    return find_unit(name_.has("metric") || judged_.highest > fastest_mph ? "kmh" : "mph");
  }

  /// Tracks lie about 4 m, or 14 ft, apart.
  const Unit* length_unit() {
    constexpr double fewest_feet = 10;
    judged_.suggestion.unit_is_a_guess = written_unit_ == nullptr;
    const std::optional<ParsedNumber> commonest = likely_number(values_.entries.front().text);
    return find_unit(commonest && commonest->value >= fewest_feet ? "ft" : "m");
  }

  const FieldSpec& field_;
  const ColumnHint& hint_;
  const NameTerms& name_;
  const ValueCounts& values_;
  JudgedValues judged_;
  std::size_t stated_ = 0;  ///< Rows with a value that is no placeholder.
  std::size_t usual_ = 0;
  const Unit* written_unit_ = nullptr;
  bool has_us_limit_ = false;
};

std::optional<JudgedValues> judge_numbers(const FieldSpec& field, const ColumnHint& hint,
                                          const NameTerms& name, const ValueCounts& values) {
  double scale = 1;
  if (hint.per_day && !name.has("day")) scale = name.has("week") ? 1.0 / 7 : name.has("year") ? 1.0 / 365 : 1;
  std::optional<JudgedValues> judged = NumberJudge(field, hint, name, values).judge(scale);
  if (!judged && hint.or_scaled) return NumberJudge(field, hint, name, values).judge(*hint.or_scaled);
  return judged;
}

/// What a cell of a choice or a flag means, as the field spells it.
std::optional<std::string> meaning_of_code(const FieldSpec& field, const ColumnHint& hint,
                                           const NameTerms& name, const std::string& text) {
  if (std::ranges::count(field.choices, lower(text)) > 0) return lower(text);
  if (auto meaning = meaning_in(text, hint.values)) return meaning;
  const std::optional<bool> flag = parse_flag(text);
  if (flag && field.type == FieldType::Flag) return *flag ? "yes" : "no";
  // No gates may still mean lights.
  if (flag == true && name.has("gates")) return "gates";
  return std::nullopt;
}

std::optional<JudgedValues> judge_codes(const FieldSpec& field, const ColumnHint& hint, const NameTerms& name,
                                        const ValueCounts& values) {
  if (!holds_codes(values)) return std::nullopt;
  JudgedValues judged;
  Suggestion& suggestion = judged.suggestion;
  std::size_t understood = 0;
  std::set<std::string> meanings;
  for (const auto& [text, rows] : values.entries) {
    const std::optional<std::string> meaning = meaning_of_code(field, hint, name, text);
    if (!meaning) {
      suggestion.unknown_codes.push_back(text);
      continue;
    }
    understood += rows;
    if (!parse_flag(text) || meaning_in(text, hint.values)) meanings.insert(*meaning);
    const bool as_it_stands = *meaning == lower(text) || (field.type == FieldType::Flag && parse_flag(text));
    if (!as_it_stands) suggestion.rule.values.emplace_back(text, *meaning);
  }
  judged.meanings = meanings.size();
  judged.share_understood = static_cast<double>(understood) / static_cast<double>(values.filled);
  // A 1 among other numbers is no yes.
  const auto is_number = [](const std::string& code) { return likely_number(code).has_value(); };
  if (field.type == FieldType::Flag && meanings.empty() &&
      std::ranges::any_of(suggestion.unknown_codes, is_number))
    return std::nullopt;
  suggestion.usable = judged.share_understood >= 0.5 || (name.has("gates") && understood > 0);
  if (!suggestion.usable && field.type == FieldType::Flag) return std::nullopt;
  return judged;
}

}  // namespace

std::optional<JudgedValues> judge_values(const FieldSpec& field, const ColumnHint& hint,
                                         const std::string& column, const NameTerms& name,
                                         const ValueCounts& values) {
  if (values.filled == 0) return std::nullopt;
  std::optional<JudgedValues> judged = JudgedValues{.share_understood = 1};
  if (field.type == FieldType::Number || field.type == FieldType::Whole) {
    judged = judge_numbers(field, hint, name, values);
  } else if (field.type != FieldType::Text) {
    judged = judge_codes(field, hint, name, values);
  }
  if (!judged) return std::nullopt;
  judged->suggestion.field = field.name;
  judged->suggestion.column = column;
  judged->suggestion.rule.columns = {column};
  return judged;
}

std::optional<Suggestion> judge_status(const InputSpec& spec, const std::string& column,
                                       const NameTerms& name, const ValueCounts& values) {
  constexpr std::size_t most_words = 4;
  const bool has_field = std::ranges::count(spec.fields, "closed", &FieldSpec::name) > 0;
  const bool named = name.has("status");
  if (!values.complete) return std::nullopt;
  if (!named && (!holds_codes(values) || name.has_any({"name", "note", "road", "town", "gates"})))
    return std::nullopt;
  // At a crossing, "active" means that it has lights or gates.
  const bool says_active = spec.kind == InputKind::Lines && name.fit({.names = {"=active"}});
  const bool says_dead = name.has("dead");
  Suggestion suggestion{.field = has_field ? "closed" : "", .column = column, .rule = {.columns = {column}}};
  for (const auto& [text, rows] : values.entries) {
    const std::optional<bool> flag = parse_flag(text);
    const bool in_words = meaning_in(text, column_hints().in_service) == "no" &&
                          (named || plain_words(text).size() <= most_words);
    const bool out = in_words || (says_dead && flag == true) || (says_active && flag == false);
    (out ? suggestion.values_out_of_service : suggestion.values_in_service).push_back(text);
    if (!out) continue;
    suggestion.rows_out_of_service += rows;
    if (says_dead && flag) continue;
    suggestion.rule.values.emplace_back(text, "yes");
    suggestion.rule.other = "no";
  }
  if (!suggestion.is_status()) return std::nullopt;
  return suggestion;
}

}  // namespace railrisk
