#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "railrisk/io/vector_source.h"

namespace railrisk {

/// What a front end knows of a raster band's missing values, beyond the file.
struct BandNoData {
  bool use_declared = true;  ///< False if the file's own nodata value is to count as data.
  std::vector<std::pair<double, double>> ranges;  ///< Further nodata, after scaling; both ends included.
};

/// What the user gave for one of a job's inputs.
struct Input {
  std::string path;      ///< A file, folder or archive. With `source`: the file behind it, if there is one.
  std::string layer;     ///< `--layer INPUT=NAME`: a layer, sheet, variable or band, or a file in an archive.
  std::string crs;       ///< `--crs INPUT=EPSG:n`
  std::string encoding;  ///< `--encoding INPUT=CP1250`
  std::map<std::string, std::string> fields;  ///< `--field INPUT.NAME=COLUMN`
  std::shared_ptr<VectorSource> source;       ///< If set, it is read in place of `path`.
  /// The second and later files of a repeatable input, each with its own layer, CRS, encoding and fields.
  std::vector<Input> further;
  /// Suggestions that the user accepted for this file, each as lines of a preset. They go before any preset.
  std::vector<std::string> rules;
  /// The path and the layer of each further file that `source` reads.
  std::vector<std::pair<std::string, std::string>> joined;
  std::map<int, BandNoData> no_data;  ///< By the band's number.
};

/// The input's first file, then its further ones.
template <class AnyInput>
std::vector<AnyInput*> each_file(AnyInput& input) {
  std::vector<AnyInput*> files{&input};
  for (AnyInput& file : input.further) files.push_back(&file);
  return files;
}

/// What flags and the table `run` call one of several files: "accidents:2" for the one at index 1.
inline std::string numbered_input(const std::string& input, std::size_t index) {
  return input + ':' + std::to_string(index + 1);
}

}  // namespace railrisk
