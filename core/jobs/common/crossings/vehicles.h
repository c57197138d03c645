#pragma once

#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

/// Sets each crossing's `truck_accident_percent` from the vehicle types of the accident file, if it has any.
/// The crossings' inputs must be filled and their accidents matched.
void count_trucks(CrossingSet& set, const CrossingModel& model);

}  // namespace railrisk
