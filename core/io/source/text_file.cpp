#include "railrisk/io/source/text_file.h"

#include "railrisk/io/limits.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/gdal_file.h"

namespace railrisk {

std::string read_text_file(const std::string& path) {
  return decode_text(read_file(path, limits::text_file_bytes, path, Feedback()), "", path).text;
}

}  // namespace railrisk
