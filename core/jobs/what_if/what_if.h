#pragma once

// Scores the tracks and crossings of a results file again with a scenario's changes in place. The totals move
// by as much as a new run on edited sources would. A change never adds a neighbour or a crossing.
#include <string>
#include <vector>

#include "railrisk/jobs/common/stored/rescore.h"
#include "railrisk/jobs/what_if/scenario.h"

namespace railrisk {

/// A segment, or the part of one that a scenario changes.
struct ChangedSegment {
  std::int64_t fid = 0;
  std::string track_id;
  double from_m = 0;
  double to_m = 0;
  double from_share = 0;  ///< Of the stored segment's length.
  double to_share = 1;
  TrackChange change;
  SegmentScores scores;
  int level_before = 0;
  int level_after = 0;
  std::string assumed;
  bool ata_unknown = false;
  std::optional<SegmentFrequencies> frequencies_before;  ///< Of this part.
  std::optional<SegmentFrequencies> frequencies_after;

  /// Its part of the corridor's total, in index points × km, with what unchanged neighbours bring on it.
  double ata_km(const SegmentScore& score) const {
    return (score.initiating + score.from_unchanged) * (to_m - from_m) / 1000;
  }
};

struct ChangedCrossing {
  std::int64_t fid = 0;
  std::string id;
  CrossingChange change;
  CrossingRisk before;
  CrossingRisk after;
  int level_before = 0;
  int level_after = 0;
  std::string assumed;
};

/// One figure over all that a scenario changes.
struct WhatIfTotal {
  std::string key;    ///< "ata_km"
  std::string label;  ///< With its unit.
  double before = 0;
  double after = 0;
};

struct WhatIf {
  std::vector<ChangedSegment> segments;
  std::vector<ChangedCrossing> crossings;
  std::vector<WhatIfTotal> totals;
  std::vector<std::string> cautions;  ///< Such as an upgrade that a crossing has already.
};

/// Scores again, with the settings of the stored run, all that the scenario changes. The file is only read.
/// Throws Error for an edit that matches nothing.
WhatIf what_if(const ResultsFile& file, const Scenario& scenario, Feedback& feedback);

/// The scenario that changes the segments and crossings with these fids. An empty change makes no edit.
Scenario scenario_for(const ResultsFile& file, const std::vector<std::int64_t>& segment_fids,
                      const TrackChange& track_change, const std::vector<std::int64_t>& crossing_fids,
                      const CrossingChange& crossing_change);

}  // namespace railrisk
