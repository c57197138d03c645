#pragma once

#include <vector>

#include "railrisk/jobs/job.h"

namespace railrisk {

/// Appends jobs from outside core/ to all_jobs(), unless their names are there. References to jobs do not
/// outlive a call that adds one, so make it when the program starts.
void add_jobs(const std::vector<Job>& more);

}  // namespace railrisk
