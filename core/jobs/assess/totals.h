#pragma once

#include <vector>

#include "railrisk/jobs/assess/assessment.h"
#include "railrisk/jobs/common/tracks/track_totals.h"

namespace railrisk {

/// Adds each segment to the total of its region and zone. Repeated lines are left out.
void add_segment_totals(TrackTotals& totals, const Assessment& assessment);

/// Adds the summary lines, the counts of assumed inputs, and the corridor's totals for `run`.
void describe_segments(const Assessment& assessment, bool has_crossings, Results& results);

}  // namespace railrisk
