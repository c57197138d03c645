#pragma once

#include <optional>
#include <vector>

#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/network/network.h"

namespace railrisk {

/// Tracks that are flagged as tunnels and continue one another: one track from portal to portal.
struct TunnelRun {
  std::vector<Leg> legs;
  double length_m = 0;
  std::optional<double> trains_per_day;  ///< The mean along it, on all the tracks of a centre line.
  std::optional<double> speed_kmh;       ///< The highest.
};

/// In the order of the tracks. Repeated lines are left out, and so are yard and industrial tracks, which
/// carry no passengers.
std::vector<TunnelRun> find_tunnel_runs(const TrackSet& set, const Network& network, Findings& findings);

Line line_of(const TunnelRun& run, const Network& network);

}  // namespace railrisk
