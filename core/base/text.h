#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

/// Lower case, for ASCII letters only: the result does not depend on the locale.
std::string lower(std::string_view text);
std::string upper(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Without leading and trailing white space, no-break spaces included.
std::string_view trim(std::string_view text);

std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(std::span<const std::string> parts, std::string_view separator);

/// " Did you mean 'x'?" for the known name nearest to `name`; empty if there are none.
std::string suggestion(std::string_view name, std::span<const std::string> known);

}  // namespace railrisk
