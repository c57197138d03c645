#pragma once

#include <vector>

#include "railrisk/jobs/assess/assessment.h"

namespace railrisk {

std::vector<SettingSpec> hazard_settings();
LayerSpec hazards_spec();

/// Adds the table `hazards` and a line of the summary. `crossings_m` has the places of the crossings on each
/// track, and is null if none were given.
void add_hazard_register(Results& results, const SharedAssessment& assessment,
                         const std::vector<std::vector<double>>* crossings_m, JobContext& context);

}  // namespace railrisk
