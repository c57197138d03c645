#pragma once

#include <vector>

#include "railrisk/jobs/assess/assessment.h"

namespace railrisk {

std::vector<SettingSpec> intrusion_settings();
LayerSpec accident_causes_spec();

/// Settles each track's trains, and gives each pair the probability that a derailment crosses it.
void find_intrusions(Assessment& assessment, const Sites& sites, JobContext& context);

/// Adds the table `accident_causes`, its chart, and the corridor's totals.
void describe_intrusions(const Assessment& assessment, Results& results);

}  // namespace railrisk
