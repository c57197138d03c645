#pragma once

// What the jobs on derailment, collision and fire share: tunnel-qra and line-qra.
#include <string_view>
#include <vector>

#include "railrisk/jobs/common/qra/calibration.h"
#include "railrisk/jobs/common/qra/qra_results.h"
#include "railrisk/models/tunnel/accident_trees.h"

namespace railrisk {

std::vector<CalibratedHazard> calibrated_hazards(const AccidentTrees& model);
void calibrate_trees(AccidentTrees& model, const Calibration& calibration);

std::vector<ScenarioKind> scenario_kinds(const AccidentTrees& model);

/// What the scenarios of one hazard add to a site's FWI a year.
double hazard_fwi_per_year(const QraSites& all, const QraSite& site, std::string_view hazard);

/// The sites with the most risk, by hazard. Its name is "TYPE_hazards".
Chart hazards_chart(const QraSites& all);

}  // namespace railrisk
