#pragma once

#include <string>
#include <vector>

#include "railrisk/io/input.h"
#include "railrisk/io/source/checksum.h"

namespace railrisk {

/// The files on disk behind one of GDAL's names: its file with the side-cars, and what a VRT reads.
/// `layer` is that of a GeoPackage.
std::vector<FileRead> files_behind(const std::string& name, const std::string& layer = "");

/// The files from which file_source() reads the input. An input that it would refuse gives those that are
/// known so far.
std::vector<FileRead> vector_files(const InputSpec& spec, const Input& input);

/// For a layer that another program has read through GDAL without heeding its errors. Throws what
/// file_source() would if the layer is damaged, cut short or a partial download. With no `layer`, tries all.
void verify_vectors(const std::string& name, const std::string& layer, const std::string& label,
                    Feedback& feedback);

}  // namespace railrisk
