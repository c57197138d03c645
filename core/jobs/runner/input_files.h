#pragma once

#include <string>
#include <vector>

#include "railrisk/io/output/write_results.h"
#include "railrisk/jobs/job.h"

namespace railrisk {

/// Every file that the run will read: those that the request names, and those that they lead to through a
/// folder, an archive, a VRT, a side-car or a results file.
std::vector<ProtectedLayer> protected_files(const Job& job, const Request& request);

/// The layer that is read of a GeoPackage, named or not; of any other input, the name as it was given.
std::string input_layer(const InputSpec& spec, const Input& input);

/// Changes when the data behind the input does.
std::string input_checksum(const InputSpec& spec, const Input& input);

}  // namespace railrisk
