#pragma once

#include <vector>

#include "railrisk/jobs/assess/segmenting.h"
#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

/// For each crossing, where it lies on each track that it joins, nearest first.
using Joins = std::vector<std::vector<Approach>>;

/// Joins the crossings to the tracks, and fills what a crossing's record leaves unknown from those tracks.
Joins join_crossings(CrossingSet& crossings, const TrackSet& set, const Network& network, double snap_m,
                     JobContext& context);

/// The tracks of one crossing's joins. Two lines that meet end to end at the crossing are one track.
std::vector<std::size_t> distinct_tracks(const std::vector<Approach>& joins, const Network& network);

/// For each track, the distances at which crossings join it.
std::vector<std::vector<double>> crossing_cuts_m(const Joins& joins, std::size_t tracks);

/// The segments that end at a crossing with these joins.
std::vector<Segment*> segments_at_crossing(const std::vector<Approach>& joins, Segments& segments);

/// Shares each scored crossing's risk equally among the segment ends that meet at it.
void share_crossing_risk(const CrossingSet& crossings, const Joins& joins, Segments& segments);

}  // namespace railrisk
