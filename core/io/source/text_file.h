#pragma once

#include <string>

namespace railrisk {

/// A small text file (settings, a legend) as UTF-8 with "\n" line ends, whatever its byte-order mark,
/// encoding and line ends were. Throws Error.
std::string read_text_file(const std::string& path);

}  // namespace railrisk
