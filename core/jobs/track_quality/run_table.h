#pragma once

#include <vector>

#include "railrisk/jobs/track_quality/survey_runs.h"

namespace railrisk {

struct ReadRun {
  Recording recording;
  RunSource source;
};

/// The runs of one table, in the order in which they first appear. `name` is for a table that names none.
std::vector<ReadRun> runs_of_table(const Records& records, const std::string& name, JobContext& context);

}  // namespace railrisk
