#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "railrisk/jobs/assess/site_score.h"
#include "railrisk/network/zone_map.h"

namespace railrisk {

/// What differs from segment to segment in a pair whose scores they share.
struct PairPlace {
  std::size_t track = 0;
  int lane = 0;
  double spacing_m = 0;
  double at_m = 0;        ///< Along the neighbour.
  double p_outgoing = 0;  ///< That a derailment on the track reaches the neighbour.
  double p_incoming = 0;
};

struct Segment {
  std::size_t track = 0;
  double from_m = 0;  ///< Along the track, which may be one part of its feature.
  double to_m = 0;
  ZoneIndex zone;
  ZoneIndex region;
  std::shared_ptr<const SiteScore> ata;
  std::vector<PairPlace> places;  ///< One for each of ata->pairs.
  double lc_accidents = 0;
  double lc_derailments = 0;
  int ata_level = 0;
  int lc_level = 0;
  int qra_level = 0;  ///< From the verdicts of a SegmentQra.

  double length_m() const { return to_m - from_m; }
  int risk_level() const { return std::max({ata_level, lc_level, qra_level}); }
};

/// The segments of all tracks, in the order of the tracks and along each.
struct Segments {
  std::vector<Segment> all;
  std::vector<std::size_t> first_of_track;  ///< With one more entry, for the end of the last.
  std::shared_ptr<ScorePool> pool;          ///< Owns the scores of the pairs.

  std::span<Segment> of_track(std::size_t track) {
    return std::span(all).subspan(first_of_track[track], first_of_track[track + 1] - first_of_track[track]);
  }
  /// The position in `all` of the track's segment at this distance.
  std::size_t position_at(std::size_t track, double m) const {
    const auto last = all.begin() + first_of_track[track + 1] - 1;
    return std::ranges::upper_bound(all.begin() + first_of_track[track], last, m, {}, &Segment::to_m) -
           all.begin();
  }
};

}  // namespace railrisk
