#pragma once

#include <map>
#include <vector>

#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/jobs/common/zones/track_total.h"
#include "railrisk/jobs/common/zones/zone_inputs.h"
#include "railrisk/network/cutting.h"
#include "railrisk/network/network.h"

namespace railrisk {

/// Sums up a network by region and zone.
class TrackTotals {
 public:
  TrackTotal& in(ZoneIndex region, ZoneIndex zone);
  void count_turnouts(const TrackSet& set, const Network& network, const ZoneFinder& zones,
                      const ZoneFinder& regions);
  std::vector<TrackTotal> list() const;

 private:
  std::map<std::pair<ZoneIndex, ZoneIndex>, TrackTotal> totals_;
};

/// Reads the `tracks` input, and gives its length and turnouts alone.
std::vector<TrackTotal> track_totals(JobContext& context, const Zoning& zoning);

}  // namespace railrisk
