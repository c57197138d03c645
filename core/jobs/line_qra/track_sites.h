#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/jobs/line_qra/line_set.h"
#include "railrisk/models/intrusion/collision.h"

namespace railrisk {

/// A track beside a piece, which may be another track of the same row.
struct PieceNeighbour {
  int beside = 0;
  double offset_m = 0;
  std::size_t row = 0;
};

/// A piece of a track with the same neighbours all along, from the geometry or from `assess`.
struct TrackPiece {
  std::size_t row = 0;
  double length_m = 0;
  int tracks = 1;
  bool tracks_unknown = false;  ///< It may have a second track that is not drawn.
  bool spacing_assumed = false;
  std::vector<PieceNeighbour> neighbours;
  std::optional<double> derailments_per_year;  ///< Of all trains, as `assess` expects them.
  Line line;
};

/// Turns pieces of track into line sections. Its arguments must outlive it.
class TrackSites {
 public:
  /// `read_with` are the settings that the tracks were read with.
  TrackSites(const TrackSet& tracks, const Settings& read_with, const Settings& settings);

  /// Why the row gets no verdict, in words; nothing if it gets one.
  std::optional<std::string> left_out(std::size_t row) const;
  LineSite site_of(const TrackPiece& piece) const;

 private:
  struct Running {
    TrainsADay trains;          ///< On one track. Those of an unknown kind count as passenger trains.
    TrainsADay assessed;        ///< The same as `assess` counts them, for which they are freight trains.
    double freight_weight = 1;  ///< The derailments of a freight train, over those of a passenger train.
    bool kinds_known = false;
    bool count_known = false;
    Speed speed;
    bool detected = false;
  };

  void settle_neighbours(LineSite& site, const TrackPiece& piece) const;
  void settle_rate(LineSite& site, const TrackPiece& piece) const;

  const TrackSet& tracks_;
  const Settings& settings_;
  CollisionModel collisions_;
  std::vector<Running> running_;  ///< For each row.
};

}  // namespace railrisk
