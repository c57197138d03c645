#include "railrisk/io/fields/parse_date.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/parse_number.h"

namespace railrisk {

namespace {

using Date = std::optional<std::string>;

bool is_separator(char c) { return c == ' ' || c == '-' || c == '/' || c == '.' || c == ','; }

/// Up to four digits, or 0.
int small_number(std::string_view digits) {
  int value = 0;
  if (digits.size() <= 4) std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

/// The month whose English name begins with the word, or 0.
int named_month(std::string_view word) {
  constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
  for (std::size_t i = 0; i < names.size() && word.size() >= 3; ++i) {
    if (equal_ignoring_case(names[i].substr(0, word.size()), word)) return static_cast<int>(i) + 1;
  }
  return 0;
}

Date written(const std::chrono::year_month_day& date) {
  const int year = static_cast<int>(date.year());
  if (!date.ok() || year < 1800 || year > 2200) return std::nullopt;
  return fmt::format("{}-{:02}-{:02}", year, static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

Date from_parts(std::string_view year_text, std::string_view month_text, std::string_view day_text) {
  const int month = std::max(small_number(month_text), named_month(month_text));
  const int day = small_number(day_text);
  int year = small_number(year_text);
  if (year_text.size() == 2 && is_digit(year_text[0])) year += year < 70 ? 2000 : 1900;
  if (month > 12 || day > 31) return std::nullopt;
  return written(std::chrono::year(year) / month / day);
}

Date from_count(double count) {
  constexpr double spreadsheet_day_of_1970 = 25569;
  constexpr double milliseconds_per_day = 86'400'000;
  const bool is_day_number = count >= 20'000 && count < 80'000;
  if (!is_day_number && (count < 1e11 || count > 1e13)) return std::nullopt;
  const double days = is_day_number ? count : count / milliseconds_per_day + spreadsheet_day_of_1970;
  return written(std::chrono::sys_days(
      std::chrono::days(static_cast<int>(days) - static_cast<int>(spreadsheet_day_of_1970))));
}

/// The next run of digits, or of letters.
std::string_view take_token(std::string_view& text) {
  while (!text.empty() && is_separator(text.front())) text.remove_prefix(1);
  std::size_t size = 0;
  while (size < text.size() && !is_separator(text[size]) && is_digit(text[size]) == is_digit(text[0])) ++size;
  const std::string_view token = text.substr(0, size);
  text.remove_prefix(size);
  return token;
}

}  // namespace

Date parse_date(std::string_view text, DateOrder order) {
  text = trim(text);
  if (text.size() == 8 && std::ranges::all_of(text, is_digit)) {
    return from_parts(text.substr(0, 4), text.substr(4, 2), text.substr(6));
  }
  if (const auto count = parse_number(text, DecimalMark::Unknown); count && count->suffix.empty()) {
    return from_count(count->value);
  }
  const std::string_view first = take_token(text);
  const bool dotted = text.starts_with('.');
  const std::string_view second = take_token(text);
  const std::string_view third = take_token(text);
  if (!text.empty() && text.find_first_of("TZ ,+") != 0) return std::nullopt;

  if (named_month(first) != 0) return from_parts(third, first, second);
  if (first.size() == 4) return from_parts(first, second, third);
  if (named_month(second) != 0 || order == DateOrder::DayFirst) return from_parts(third, second, first);
  if (order == DateOrder::MonthFirst) return from_parts(third, first, second);
  const Date day_first = from_parts(third, second, first);
  const Date month_first = from_parts(third, first, second);
  // Those who write dates with dots put the day first.
  if (day_first && month_first && day_first != month_first && !dotted) return std::nullopt;
  return day_first ? day_first : month_first;
}

}  // namespace railrisk
