#pragma once

#include <string>
#include <vector>

#include "railrisk/jobs/runner/run_job.h"

namespace railrisk {

/// What was read, left out, repaired and assumed, by count and reason, then the job's own lines.
std::vector<std::string> summarise(const Job& job, const JobContext& context, const Results& results,
                                   const std::vector<Finding>& findings);

/// The summary's last line.
std::string describe_written(const std::string& path, const std::vector<WrittenLayer>& layers);

/// The message of a strict run that has findings: their number, and the first few with their places.
std::string describe_refusal(const JobContext& context, const std::vector<Finding>& findings);

}  // namespace railrisk
