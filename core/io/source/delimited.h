#pragma once

#include <string>

#include "railrisk/io/source/read_context.h"

namespace railrisk {

/// The table in the bytes of a CSV, TSV or TXT file, whatever its encoding and delimiter.
VectorLayer read_delimited(std::string bytes, const ReadContext& context);

}  // namespace railrisk
