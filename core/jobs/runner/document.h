#pragma once

#include <string>
#include <vector>

#include "railrisk/io/output/write_results.h"
#include "railrisk/jobs/job.h"

namespace railrisk {

/// Throws unless `path` is of a kind that the job writes, can be written, and is none of the inputs.
void check_document(const Job& job, const std::string& path, const std::vector<ProtectedLayer>& inputs);

}  // namespace railrisk
