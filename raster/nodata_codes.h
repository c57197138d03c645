#pragma once

#include <optional>
#include <string>

namespace railrisk {

/// Publishers mark missing cells with a few well-known numbers, and often do not declare them.
/// They are numbered from 0 to below this.
inline constexpr int nodata_code_count = 17;

/// The number of the code that a stored value is, if it is one.
std::optional<int> nodata_code(double stored);

/// The message of the finding `undeclared_nodata`.
std::string describe_nodata_code(int code, const std::string& label);

}  // namespace railrisk
