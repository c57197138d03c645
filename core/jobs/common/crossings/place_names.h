#pragma once

#include <string>

#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

SettingSpec milepost_label_setting();
/// "MP" or "km", for the mileposts of these records.
std::string milepost_label(const Records& records, const Settings& settings);

/// Sets each crossing's `place.name`: "County Road 1250, Midland (Toyah Sub, MP 560.14)".
void name_crossings(CrossingSet& set, JobContext& context);

}  // namespace railrisk
