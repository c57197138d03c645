#pragma once

#include <string>
#include <vector>

#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

/// The settings that read_crossings() uses, but for those of the history.
std::vector<SettingSpec> crossing_repeat_settings();

/// Leaves one record of each crossing: drops repeats and joins OpenStreetMap's nodes. Reports the repeats,
/// and the different crossings that share an id.
void keep_each_crossing_once(CrossingSet& set, JobContext& context);

/// Equal for two rows only if all their source columns are.
std::string row_fingerprint(const Records& records, std::size_t row);

}  // namespace railrisk
