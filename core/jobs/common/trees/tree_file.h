#pragma once

#include <string>
#include <string_view>

#include "railrisk/models/trees/tree_model.h"

namespace railrisk {

/// Reads and checks the TOML of docs/models/trees.md. Throws Error, naming `file` and the line.
TreeModel parse_tree_file(const std::string& file, std::string_view text);

}  // namespace railrisk
