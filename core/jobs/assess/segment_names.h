#pragma once

#include "railrisk/jobs/assess/assessment.h"
#include "railrisk/jobs/assess/route_crossings.h"

namespace railrisk {

/// Gives the crossings that join a track its line and milepost, for those whose record has none.
void name_crossings_by_tracks(CrossingSet& crossings, const Joins& joins, const Assessment& assessment);

/// Sets each segment's line, operator, town and mileposts: from its track, else from the crossings along its
/// route, else from the track beside it. `crossings` is null if none were given.
void name_segments(Assessment& assessment, const CrossingSet* crossings, const RouteCrossings& routes,
                   JobContext& context);

/// From the start of one segment to the end of another on its route: "Toyah Sub, MP 559.5–560.1, near
/// Midland".
std::string place_name(const Assessment& assessment, const Segment& first, const Segment& last);

}  // namespace railrisk
