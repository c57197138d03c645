#pragma once

#include <map>
#include <memory>
#include <string>

#include "railrisk/jobs/assess/segment_qra.h"
#include "railrisk/jobs/tracks/track_set.h"

namespace railrisk {

/// The results of `assess` along the tracks, which its tables read from.
struct Assessment {
  TrackSet set;
  std::unique_ptr<const Network> network;
  Segments segments;
  std::vector<SegmentQra> qra;
  PresenceFrom presence = PresenceFrom::Adjacent;
  std::vector<std::string> ids;  ///< For each row of the tracks.
  std::map<int, std::string> zone_names;
  std::map<int, std::string> region_names;

  const Track& track_of(const Segment& segment) const { return network->tracks[segment.track]; }
  const std::string& id_of(std::size_t track) const { return ids[network->tracks[track].row]; }
  /// A repeated line enters no total.
  int initiating(const Segment& segment) const {
    return track_of(segment).repeats ? 0 : segment.ata->initiating;
  }
};

using SharedAssessment = std::shared_ptr<const Assessment>;

LayerSpec segments_spec();
ResultTable segments_table(const SharedAssessment& assessment);

LayerSpec track_pairs_spec();
ResultTable track_pairs_table(const SharedAssessment& assessment);

}  // namespace railrisk
