#pragma once

// Private to core/base. Other modules read TOML through TomlEntry.
#include <toml++/toml.h>

#include <string>
#include <string_view>

namespace railrisk {

/// Throws Error, naming the file and the line.
toml::table parse_toml(const std::string& file, std::string_view text);

}  // namespace railrisk
