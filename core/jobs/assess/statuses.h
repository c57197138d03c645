#pragma once

#include "railrisk/jobs/assess/assessment.h"
#include "railrisk/jobs/assess/crossing_join.h"

namespace railrisk {

std::vector<SettingSpec> status_settings();

/// Sets `ata_status` and `lc_status` of each segment. Absent needs evidence; without any, a hazard is
/// unknown. `crossings` is null if none were given.
void set_statuses(Assessment& assessment, const CrossingSet* crossings, const Joins& joins,
                  JobContext& context);

}  // namespace railrisk
