#pragma once

#include <string_view>

namespace railrisk {

/// A text file built into the library by railrisk_embed().
struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

}  // namespace railrisk
