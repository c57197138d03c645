#pragma once

#include <string>
#include <string_view>

namespace railrisk {

/// Text that a terminal shows and does not obey. Control codes other than "\n", marks that reverse the
/// direction of writing, and bytes that are not UTF-8 are spelt out, as in "\x1B".
std::string printable(std::string_view text);

}  // namespace railrisk
