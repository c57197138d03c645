#pragma once

#include <string>
#include <vector>

#include "railrisk/io/source/read_context.h"

namespace railrisk {

/// A file or geodatabase that may hold vectors or a table.
struct DataFile {
  std::string path;    ///< For GDAL.
  std::string member;  ///< Its path within the archive or folder that the user gave; else empty.
};

/// The path itself, or what an archive or folder holds, sorted. Throws Error if there is nothing.
std::vector<DataFile> data_files(const std::string& path, const ReadContext& context);

bool is_text_table(const std::string& path);

}  // namespace railrisk
