#pragma once

#include <memory>

#include "railrisk/io/input.h"

namespace railrisk {

/// The source for `input.path`: anything GDAL reads as vectors, a text table or a spreadsheet, zipped or not.
std::unique_ptr<VectorSource> file_source(const Input& input);

}  // namespace railrisk
