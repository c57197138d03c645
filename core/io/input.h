#pragma once

#include <map>
#include <memory>
#include <string>

#include "railrisk/io/vector_source.h"

namespace railrisk {

/// What the user gave for one of a job's inputs.
struct Input {
  std::string path;      ///< A file, folder or archive. With `source`: the file behind it, if there is one.
  std::string layer;     ///< `--layer INPUT=NAME`: a layer, sheet, variable or band, or a file in an archive.
  std::string crs;       ///< `--crs INPUT=EPSG:n`
  std::string encoding;  ///< `--encoding INPUT=CP1250`
  std::map<std::string, std::string> fields;  ///< `--field INPUT.NAME=COLUMN`
  std::shared_ptr<VectorSource> source;       ///< If set, it is read in place of `path`.
};

}  // namespace railrisk
