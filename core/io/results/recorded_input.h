#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/io/input.h"
#include "railrisk/io/results/results_file.h"

namespace railrisk {

/// An input of a stored run. Nothing unless it is a file or folder on this machine that holds its own data: a
/// results file may come from anyone, and is not to send us to an address or through a VRT.
std::optional<Input> recorded_input(const std::vector<RunEntry>& run, const std::string& name);

}  // namespace railrisk
