#pragma once

// The job `assess`: cuts tracks into segments, and gives each its adjacent-track and level-crossing risk.
// Guarantees: the segments of a track add up to its length, and their crossing risk to that of the joined
// crossings. A repeated line enters no total. No result depends on the number of threads.
// Does not handle: changes and measures. `what-if` and `treat` start from the results for those.

#include <map>
#include <memory>
#include <string>

#include "railrisk/jobs/assess/segment_qra.h"
#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/models/intrusion/accident_rates.h"

namespace railrisk {

/// The trains of one track, a day.
struct TrackRunning {
  double freight_trains = 0;
  double passenger_trains = 0;
  bool trains_assumed = false;
  bool has_rate = true;  ///< The published accident rates are for main lines, and say nothing of yards.
  bool speed_capped = false;
  double spacing_needed_m = 0;

  /// None where no rate applies.
  TrainMiles miles_a_year(double length_m) const;
};

/// Particles that one train lifts on a high-speed track; unknown outside the published table.
struct TrackBallast {
  std::optional<double> centre_per_m;
  std::optional<double> shoulder_per_m;
  bool slab = false;
  std::vector<std::string> assumed;
  double speed_kmh = 0;
  double bed_height_m = 0;
};

/// The results of `assess` along the tracks, which its tables read from.
struct Assessment {
  TrackSet set;
  std::unique_ptr<const Network> network;
  Segments segments;
  std::vector<SegmentQra> qra;
  PresenceFrom presence = PresenceFrom::Adjacent;
  std::vector<std::string> ids;                 ///< For each row of the tracks.
  std::vector<TrackRunning> running;            ///< Likewise.
  std::map<std::size_t, TrackBallast> ballast;  ///< By row.
  std::map<int, std::string> zone_names;
  std::map<int, std::string> region_names;

  const Track& track_of(const Segment& segment) const { return network->tracks[segment.track]; }
  const std::string& id_of(std::size_t track) const { return ids[network->tracks[track].row]; }
  /// A repeated line enters no total.
  int initiating(const Segment& segment) const {
    return track_of(segment).repeats ? 0 : segment.ata->initiating;
  }

  /// Derailments of a track along the segment that cross to another with this probability.
  std::optional<double> intrusions_per_year(const Segment& segment, std::size_t initiating_track,
                                            double probability) const;
  /// From the segment's own tracks, one for each track that is reached.
  std::optional<double> intrusions_per_year(const Segment& segment) const;
  bool assumes_trains(const Segment& segment) const;
  /// Null below high speed.
  const TrackBallast* ballast_of(const Segment& segment) const;
};

using SharedAssessment = std::shared_ptr<const Assessment>;

LayerSpec segments_spec();
ResultTable segments_table(const SharedAssessment& assessment);

LayerSpec track_pairs_spec();
ResultTable track_pairs_table(const SharedAssessment& assessment);

}  // namespace railrisk
