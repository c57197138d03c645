#pragma once

#include <string>
#include <vector>

#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/models/crossing_qra/crossing_qra.h"

namespace railrisk {

/// The fields that the model needs beyond those of crossings_input().
std::vector<FieldSpec> crossing_qra_fields();

/// The input `crossings` with the fields of the model first.
InputSpec crossing_qra_input();

std::vector<SettingSpec> crossing_qra_default_settings();

/// A crossing's inputs with every gap filled.
struct FilledCrossing {
  CrossingQraInputs inputs;
  std::optional<double> people_exposed;
  std::vector<std::string_view> assumed;  ///< The names of the fields that were not given.
};

/// For each of set.crossings, before score_crossings() has put its own defaults into them.
std::vector<FilledCrossing> fill_crossing_qra_inputs(const CrossingSet& set, JobContext& context);

}  // namespace railrisk
