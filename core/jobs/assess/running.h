#pragma once

#include "railrisk/jobs/assess/assessment.h"
#include "railrisk/jobs/assess/track_fill.h"

namespace railrisk {

/// Sets each segment's `running`: its trains, from its track, else from the crossings, else from its tonnage,
/// and the derailments that those give before any record.
void settle_running(Assessment& assessment, const Sites& sites, const AlongRoutes<CountedTrains>& counted,
                    JobContext& context);

}  // namespace railrisk
