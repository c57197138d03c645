#pragma once

// Opens vector files, text tables, spreadsheets and archives, and finds their layer, encoding and delimiter.
// Guarantees: text is returned as UTF-8. An input that is larger than limits.h allows is refused.
// Does not handle: what a column means, or its unit. Those are found in fields/.

#include <memory>

#include "railrisk/io/input.h"

namespace railrisk {

/// The source for `input.path`: anything GDAL reads as vectors, a text table or a spreadsheet, zipped or not.
std::unique_ptr<VectorSource> file_source(const Input& input);

/// All layers of `input.path`, each with its kind of geometry, in words. Throws Error.
std::string layers_in_words(const Input& input, Feedback& feedback);

}  // namespace railrisk
