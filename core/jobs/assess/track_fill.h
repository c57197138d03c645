#pragma once

// Passes what the crossing inventory records of the track to the tracks that do not say it themselves.
// A given value is never replaced, and nothing that a crossing took from the tracks comes back.
#include "railrisk/jobs/assess/assessment.h"
#include "railrisk/jobs/assess/route_crossings.h"

namespace railrisk {

std::vector<SettingSpec> track_fill_settings();

/// Whether a line with nothing drawn beside it is known to be a single track.
bool draws_every_track(const TrackSet& set, const Settings& settings);

/// Fills the main tracks, speed and signalling of `assessment`, and divides its tracks where they change.
/// `joins` move to the divided tracks. Reports the given values that the crossings contradict.
void fill_from_crossings(Assessment& assessment, const RouteCrossings& routes, Joins& joins,
                         JobContext& context);

/// The through trains at a crossing, and those of them that carry passengers.
struct CountedTrains {
  double all = 0;
  std::optional<double> passenger;
  int tracks_beside = 0;  ///< The main tracks of other lines there, which take their share.

  /// For a line that stands for this many tracks, so that the tracks' trains add up to the crossing's.
  CountedTrains on_each_track(int lanes) const {
    const double tracks = lanes + tracks_beside;
    return {all / tracks, passenger ? std::optional(*passenger / tracks) : std::nullopt};
  }
};

AlongRoutes<CountedTrains> trains_along(const RouteCrossings& routes, const Settings& settings);

}  // namespace railrisk
