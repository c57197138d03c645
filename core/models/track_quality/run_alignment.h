#pragma once

#include <optional>
#include <vector>

#include "railrisk/base/feedback.h"
#include "railrisk/models/track_quality/peak_matching.h"

namespace railrisk {

struct AlignmentRules {
  TrackChannel channel = TrackChannel::Gauge;
  double min_peak_mm = 0.5;
  double max_shift_m = 500;
  double section_m = 5000;  ///< The longest that has one shift and stretch, if it has peaks to spare.
  double min_correlation = 0.3;
};

/// A straight line through the shifts of matched peaks.
struct ShiftFit {
  ChainageRange range;  ///< Of the reference run.
  double shift_at_zero_m = 0;
  double stretch = 0;  ///< 0.0013 if the later run measures 1001.3 m to the kilometre.
  std::size_t peaks = 0;
  double rms_m = 0;
  double correlation = 0;  ///< Of the two runs, once aligned.

  double shift_at(double reference_m) const { return shift_at_zero_m + stretch * reference_m; }
};

struct RunAlignment {
  std::vector<ShiftFit> fits;            ///< In order, and at least one.
  std::vector<PeakMatch> matches;        ///< Those that the fits rest on.
  std::vector<ChainageRange> unaligned;  ///< Where both runs go, but no fit holds.
  ShiftFit overall;                      ///< One line through all matches, for a summary only.

  /// Where a part of the reference run lies in the later run, if all of it is aligned.
  std::optional<ChainageRange> in_later_run(ChainageRange reference) const;
};

/// Marchetta's alignment by matched peaks. Throws Error, with the cause, rather than give a doubtful result.
RunAlignment align_runs(const Recording& reference, const Recording& later, const AlignmentRules& rules,
                        Feedback& feedback);

}  // namespace railrisk
