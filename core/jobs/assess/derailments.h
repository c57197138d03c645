#pragma once

// The derailment forecast of `assess`: each segment's starting figure, times the factors that a record gives.
#include "railrisk/jobs/assess/derailment_record.h"

namespace railrisk {

std::vector<SettingSpec> derailment_settings();
std::vector<LayerSpec> derailment_layers();

/// The ends of the tracks. Call it before any is divided.
std::vector<Vec3> ends_of_lines(const Network& network);

/// Sets each segment's `derailments`, and gives the tables, chart, summary and notes that go with them.
/// `record` is null if none was given.
Results forecast_derailments(Assessment& assessment, const DerailmentRecord* record,
                             const std::vector<Vec3>& line_ends, JobContext& context);

}  // namespace railrisk
