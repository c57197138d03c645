#pragma once

// The layer `places`: neighbouring segments with the same level and cause as one stretch, worst first.
// Each segment is in at most one place. Repeated lines, and track that is free of every hazard, are in none.
#include "railrisk/jobs/assess/assessment.h"

namespace railrisk {

std::vector<SettingSpec> place_settings();
LayerSpec places_spec();

/// Also sets each segment's `place`.
ResultTable places_table(const std::shared_ptr<Assessment>& assessment, const Settings& settings);

}  // namespace railrisk
