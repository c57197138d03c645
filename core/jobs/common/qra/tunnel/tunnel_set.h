#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/models/tunnel/tunnel_model.h"
#include "railrisk/network/network.h"

namespace railrisk {

struct TunnelSite {
  Tunnel tunnel;
  std::optional<std::size_t> row;   ///< Of the input `tunnels`.
  std::vector<std::size_t> tracks;  ///< Of the network.
  std::string track_ids;
  Geometry geometry;  ///< One line, one point or nothing.
  std::vector<std::string> assumed;
};

/// The tunnels of a run, with distinct ids.
struct TunnelSet {
  std::vector<TunnelSite> sites;
  Crs crs;
  std::shared_ptr<const std::vector<Column>> source_columns;
};

/// The rows of the input `tunnels`, if it is given, and then the tunnels on the tracks that no row describes.
/// `tracks` and `network` are both null if there are no tracks.
TunnelSet read_tunnels(JobContext& context, const TunnelModel& model, const TrackSet* tracks,
                       const Network* network);

}  // namespace railrisk
