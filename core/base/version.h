#pragma once

#include <string_view>

namespace railrisk {

std::string_view version();

/// Written into everything that users store: results and settings.
inline constexpr int format_version = 1;

}  // namespace railrisk
