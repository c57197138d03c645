#pragma once

#include <string>
#include <vector>

#include "railrisk/base/chart.h"
#include "railrisk/io/output/write_results.h"

namespace railrisk {

/// Throws Error unless the folder can be written to, or made, and no chart could replace one of `inputs`.
/// Changes nothing.
void check_chart_folder(const std::string& folder, const std::vector<ProtectedLayer>& inputs = {});

/// Writes each chart as NAME.svg, making the folder if need be, and returns the files' names. It starts Qt if
/// there is something to draw.
std::vector<std::string> write_chart_files(const std::vector<Chart>& charts, const std::string& folder);

/// All or nothing. Throws Error.
void write_whole_file(const std::string& path, const std::string& bytes);

}  // namespace railrisk
