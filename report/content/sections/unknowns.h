#pragma once

#include "railrisk/jobs/common/stored/unknown_hazards.h"
#include "railrisk/report/content/job_pages.h"

// What a report says of the track on which a hazard is unknown.

namespace railrisk {

/// All 0 for a job without segments.
UnknownLengths unknown_lengths(JobPages& pages);

/// The key figures and the main findings: how much is unknown, and what would settle it.
void add_unknown_findings(JobPages& pages, const UnknownLengths& unknown);

/// A sentence for beside a total of adjacent-track risk, after a space. Empty if nothing is unknown.
std::string ata_left_out(const UnknownLengths& unknown);

/// The inputs that would settle it, after a space. Empty if nothing is unknown.
std::string unknown_remedies(const UnknownLengths& unknown);

/// The regions of version 0.1 lack `ata_unknown_km`. This sums it from the segments.
void add_unknown_of_version_1(JobPages& pages, StoredLayer& regions);

}  // namespace railrisk
