#pragma once

#include <vector>

#include "railrisk/jobs/assess/segment.h"
#include "railrisk/network/cutting.h"

namespace railrisk {

/// All that cutting and scoring a track needs.
struct Corridor {
  const TrackSet& set;
  const Network& network;
  const Sites& sites;
  const AssessRules& rules;
  const ZoneFinder& zones;
  const ZoneFinder& regions;
  const std::vector<std::vector<double>>& crossings_m;  ///< For each track, where crossings join it.
  bool every_track_drawn = false;
};

/// Cuts every track and scores each piece for ATA risk. The pieces of a track add up to its length.
Segments cut_and_score(const Corridor& corridor, JobContext& context);

}  // namespace railrisk
