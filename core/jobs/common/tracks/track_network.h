#pragma once

#include <memory>

#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/network/network.h"

namespace railrisk {

/// Measures each part of each row, and reports those that have no length, or repeat or overlap another.
/// The lines move into the network: `set` keeps only their positions for later findings.
std::unique_ptr<const Network> build_network(TrackSet& set, JobContext& context);

/// Adds the length that lines overlap, if there is any, to the summary and to `run`.
void describe_overlaps(const TrackSet& set, Results& results);

/// A finding at a place on a track.
Finding finding_on(const TrackSet& set, const Track& track, double at_m, std::string code, Action action,
                   std::string message);

}  // namespace railrisk
