#pragma once

#include "railrisk/report/content/job_pages.h"

// What a report makes of the layer `track_pairs`.

namespace railrisk {

/// Which pair of tracks gives a segment most of its ATA index, and the factors that weigh most in it.
/// A star marks what was assumed.
std::string reason_for_index(JobPages& pages, std::int64_t segment_fid);

/// The length of these segments by the probability and consequence levels of their worst pair.
DocTable ata_matrix(JobPages& pages, const StoredLayer& segments, const rows_of::Rows& counted);

}  // namespace railrisk
