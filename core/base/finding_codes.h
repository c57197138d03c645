#pragma once

#include <span>
#include <string>
#include <string_view>

#include "railrisk/base/embedded_file.h"

namespace railrisk {

/// A kind of finding, as finding_codes.toml declares it.
struct FindingCode {
  std::string code;
  std::string meaning;
  std::string what_to_do;
};

/// Sorted by code.
std::span<const FindingCode> finding_codes();

/// Null for a code that is not declared, such as one of another program's job.
const FindingCode* find_finding_code(std::string_view code);

std::span<const EmbeddedFile> finding_code_files();

}  // namespace railrisk
