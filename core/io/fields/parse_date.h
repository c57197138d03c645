#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace railrisk {

enum class DateOrder { Unknown, DayFirst, MonthFirst };

/// The date as YYYY-MM-DD. Reads "2021-03-04", "20210304", "4.3.2021", "3/4/21", "4 Mar 2021" and
/// "March 4, 2021", with or without a time; also a spreadsheet's day number, and the milliseconds since 1970
/// that ArcGIS exports. With an unknown order the text must speak for itself, which "3/4/2021" does not.
/// Two-digit years run from 1970 to 2069.
std::optional<std::string> parse_date(std::string_view text, DateOrder order);

}  // namespace railrisk
