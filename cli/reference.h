#pragma once

#include <string>

namespace railrisk {

/// docs/reference.md: every job, input, output and setting, from their declarations.
std::string reference_markdown();

}  // namespace railrisk
