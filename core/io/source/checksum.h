#pragma once

#include <string>
#include <vector>

namespace railrisk {

/// A file that a run reads.
struct FileRead {
  std::string path;
  std::string layer;  ///< Of a GeoPackage; empty if it is not known, and for other files.
};

/// Sixteen hexadecimal digits that change when the data does. It tells of accidents, and is no seal.
///
/// Of a GeoPackage only the layer counts, else all but RailRisk's layers. Indexes, overviews and .aux.xml
/// files do not count, as QGIS writes them when it shows a file. Above 256 MB, a file's size and time stand
/// for it.
std::string checksum_of(const std::vector<FileRead>& files);

}  // namespace railrisk
