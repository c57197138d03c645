#pragma once

#include "railrisk/jobs/job.h"

namespace railrisk {

const LayerSpec& run_layer();

/// The table `run`: all that is needed to repeat the run. It leaves out the number of threads, on which no
/// result depends.
ResultTable run_table(const Job& job, const Request& request, const JobContext& context,
                      const Results& results);

}  // namespace railrisk
