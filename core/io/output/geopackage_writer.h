#pragma once

#include <optional>

#include "railrisk/io/output/drive.h"
#include "railrisk/io/output/write_results.h"

namespace railrisk::output {

void check_geopackage(const Destination& destination, const std::vector<std::string>& layers);

/// A new file, or a copy of one that nobody has open, is finished under another name and then renamed. Any
/// other file is changed in place, in one transaction. The drive is found out if it is not given.
void write_geopackage(const Destination& destination, const std::vector<ResultTable>& tables,
                      Feedback& feedback, std::optional<Drive> drive = std::nullopt);

}  // namespace railrisk::output
