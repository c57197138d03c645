#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace railrisk {

/// The postal code of a US state or territory given by name, postal code or FIPS code, in any letter case.
std::optional<std::string_view> us_postal_code(std::string_view state);

/// One spelling for each state: the postal code, or for any other name its capitals.
std::string state_key(std::string_view state);

}  // namespace railrisk
