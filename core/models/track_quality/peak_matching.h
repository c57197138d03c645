#pragma once

#include <vector>

#include "railrisk/base/feedback.h"
#include "railrisk/models/track_quality/trace.h"

namespace railrisk {

/// The same peak in two runs.
struct PeakMatch {
  double reference_m = 0;
  double shift_m = 0;  ///< The later run's chainage less the reference's.
};

struct PeakMatches {
  std::vector<PeakMatch> matches;  ///< In order. A few may be false.
  std::size_t reference_peaks = 0;
  std::size_t later_peaks = 0;
  bool ambiguous = false;  ///< Another set of matches is about as good.
};

/// Takes the largest peak of each 50 m of the reference, finds the later run's peaks whose surroundings look
/// like its own, and chooses among them so that the shift changes little from each peak to the next.
PeakMatches match_peaks(const ChannelTrace& reference, const ChannelTrace& later, double min_peak_mm,
                        double max_shift_m, Feedback& feedback);

}  // namespace railrisk
