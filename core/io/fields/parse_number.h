#pragma once

#include <optional>
#include <string_view>

namespace railrisk {

enum class DecimalMark { Unknown, Point, Comma };

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

struct ParsedNumber {
  double value = 0;         ///< Always finite.
  std::string_view suffix;  ///< What follows the number: "mph", "%".
};

/// Reads "1,234.5", "1.234,5", "1 234", "1'234", "2e3" or "79 mph". Thousands come in groups of three.
/// With an unknown mark the text must speak for itself, which "1,5" does and "1,500" does not.
std::optional<ParsedNumber> parse_number(std::string_view text, DecimalMark mark);

/// Whether the text is one number with a decimal point and another with a decimal comma, as "1.234" is.
bool needs_decimal_mark(std::string_view text);

/// The only mark with which the text is a number, or Unknown.
DecimalMark evident_decimal_mark(std::string_view text);

/// An angle with a hemisphere or with minutes and seconds: "97.5 W", "N 54°45'35.8"".
std::optional<double> parse_degrees(std::string_view text);

}  // namespace railrisk
