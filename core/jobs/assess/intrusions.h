#pragma once

#include <vector>

#include "railrisk/jobs/assess/assessment.h"

namespace railrisk {

std::vector<SettingSpec> intrusion_settings();
LayerSpec accident_causes_spec();

/// Gives each pair the probabilities that a derailment crosses it, and that a train there cannot stop.
void find_intrusions(Assessment& assessment, const Sites& sites, JobContext& context);

/// Adds the table `accident_causes`, its chart, and the corridor's totals.
void describe_intrusions(const Assessment& assessment, Results& results);

}  // namespace railrisk
