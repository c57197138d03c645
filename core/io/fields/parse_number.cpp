#include "railrisk/io/fields/parse_number.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <string>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

std::size_t count_digits(std::string_view text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  return count;
}

bool skip_any(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (!text.starts_with(prefix)) continue;
    text.remove_prefix(prefix.size());
    return true;
  }
  return false;
}

std::size_t move_digits(std::string_view& text, std::string& out) {
  const std::size_t count = count_digits(text);
  out += text.substr(0, count);
  text.remove_prefix(count);
  return count;
}

/// Nearly every cell is a few digits with at most one mark. Up to 15 digits, one division is exact.
std::optional<double> parse_plain(std::string_view text, DecimalMark mark) {
  static constexpr std::array<double, 16> powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  if (text.empty() || text.size() >= powers.size()) return std::nullopt;
  std::int64_t digits = 0;
  std::size_t decimals = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_digit(text[i])) {
      digits = digits * 10 + (text[i] - '0');
      continue;
    }
    const bool is_mark =
        (text[i] == '.' && mark != DecimalMark::Comma) || (text[i] == ',' && mark != DecimalMark::Point);
    if (!is_mark || decimals > 0) return std::nullopt;
    decimals = text.size() - i - 1;
    if (decimals == 0 || (decimals == 3 && i <= 3 && mark == DecimalMark::Unknown)) return std::nullopt;
  }
  return static_cast<double>(negative ? -digits : digits) / powers[decimals];
}

void move_thousands(std::string_view& text, std::string_view separator, std::string& out) {
  for (std::string_view rest = text;
       skip_any(rest, {separator, " ", "'", "\u2019", "\u00A0", "\u202F", "\u2009"}) &&
       count_digits(rest) == 3;
       text = rest) {
    move_digits(rest, out);
  }
}

void move_exponent(std::string_view& text, std::string& out) {
  std::string_view rest = text;
  if (!skip_any(rest, {"e", "E"})) return;
  const bool negative = rest.starts_with('-');
  skip_any(rest, {"-", "+"});
  if (count_digits(rest) == 0) return;
  out += negative ? "e-" : "e";
  move_digits(rest, out);
  text = rest;
}

std::optional<ParsedNumber> parse_with(std::string_view text, DecimalMark mark) {
  const bool point = mark == DecimalMark::Point;
  text = trim(text);
  std::string plain = skip_any(text, {"-", "\u2212"}) ? "-" : "";
  if (plain.empty()) skip_any(text, {"+"});
  const bool leading_zero = text.starts_with('0');
  std::size_t digits = move_digits(text, plain);
  if (digits >= 1 && digits <= 3 && !leading_zero) move_thousands(text, point ? "," : ".", plain);
  if (skip_any(text, {point ? "." : ","})) digits += move_digits(text, plain += '.');
  if (digits == 0) return std::nullopt;
  move_exponent(text, plain);

  ParsedNumber number{.suffix = trim(text)};
  if (number.suffix.find_first_of("0123456789.,") == 0) return std::nullopt;
  const auto result = std::from_chars(plain.data(), plain.data() + plain.size(), number.value);
  if (result.ec != std::errc{} || !std::isfinite(number.value)) return std::nullopt;
  return number;
}

/// The sign of a hemisphere's letter, or 0. O is east in German and west in French, so it is none.
int hemisphere_sign(char letter) {
  if (std::string_view("NEne").find(letter) != std::string_view::npos) return 1;
  return std::string_view("SWsw").find(letter) != std::string_view::npos ? -1 : 0;
}

int take_hemisphere(std::string_view& text) {
  if (text.empty()) return 0;
  if (const int sign = hemisphere_sign(text.front())) {
    text.remove_prefix(1);
    return sign;
  }
  const int sign = hemisphere_sign(text.back());
  if (sign != 0) text.remove_suffix(1);
  return sign;
}

}  // namespace

std::optional<ParsedNumber> parse_number(std::string_view text, DecimalMark mark) {
  if (const auto plain = parse_plain(text, mark)) return ParsedNumber{*plain};
  if (mark != DecimalMark::Unknown) return parse_with(text, mark);
  const auto by_point = parse_with(text, DecimalMark::Point);
  const auto by_comma = parse_with(text, DecimalMark::Comma);
  if (by_point && by_comma && by_point->value != by_comma->value) return std::nullopt;
  return by_point ? by_point : by_comma;
}

bool needs_decimal_mark(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size() && text[at] != '.' && text[at] != ',') ++at;
  if (at == text.size() || count_digits(text.substr(at + 1)) != 3) return false;
  const auto by_point = parse_number(text, DecimalMark::Point);
  const auto by_comma = parse_number(text, DecimalMark::Comma);
  return by_point && by_comma && by_point->value != by_comma->value;
}

DecimalMark evident_decimal_mark(std::string_view text) {
  const bool by_point = parse_number(text, DecimalMark::Point).has_value();
  if (by_point == parse_number(text, DecimalMark::Comma).has_value()) return DecimalMark::Unknown;
  return by_point ? DecimalMark::Point : DecimalMark::Comma;
}

std::optional<double> parse_degrees(std::string_view text) {
  text = trim(text);
  int sign = take_hemisphere(text);
  text = trim(text);
  if (sign == 0) sign = skip_any(text, {"-", "\u2212"}) ? -1 : 1;
  double degrees = 0;
  for (const double parts_per_degree : {1.0, 60.0, 3600.0}) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789.,"));
    const bool comma = digits.find(',') != std::string_view::npos;
    const auto part = parse_number(digits, comma ? DecimalMark::Comma : DecimalMark::Point);
    if (!part || (parts_per_degree > 1 && part->value >= 60)) return std::nullopt;
    degrees += part->value / parts_per_degree;
    text = trim(text.substr(digits.size()));
    skip_any(text, {"\u00B0", "\u00BA", "''", "'", "\"", "\u2032", "\u2033", ":"});
    text = trim(text);
    if (text.empty()) return sign * degrees;
    if (part->value != std::floor(part->value)) break;
  }
  return std::nullopt;
}

}  // namespace railrisk
