#pragma once

#include <vector>

#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/network/track.h"

namespace railrisk {

/// OpenStreetMap's `tracks=2` is on a way that stands for two tracks, but often also on each of two ways.
/// Lowers the lanes where parallel ways are drawn, dividing a line where that changes, and reports it.
void settle_osm_track_counts(std::vector<Track>& tracks, const TrackSet& set, JobContext& context);

}  // namespace railrisk
