#pragma once

#include "railrisk/jobs/assess/assessment.h"

namespace railrisk {

/// Looks up the particles that a train lifts on each high-speed track, and reports those outside the table.
void find_flying_ballast(Assessment& assessment, JobContext& context);

void describe_flying_ballast(const Assessment& assessment, Results& results);

}  // namespace railrisk
