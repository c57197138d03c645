#pragma once

#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/track_quality/recording.h"
#include "railrisk/network/measured_line.h"

namespace railrisk {

InputSpec chainage_line_input();

/// The recorded track on the map.
class ChainageLine {
 public:
  /// Reads the input `tracks`. Throws Error unless its lines give each chainage one place.
  explicit ChainageLine(JobContext& context);

  const Crs& crs() const { return crs_; }
  /// Empty unless the line covers all of the range.
  Line between(ChainageRange range) const;

 private:
  struct Part {
    double first_m = 0;  ///< The chainage of the first vertex, which may be the higher.
    double last_m = 0;
    MeasuredLine line;

    double low_m() const { return std::min(first_m, last_m); }
    double high_m() const { return std::max(first_m, last_m); }
  };

  void read_with_chainage(const Records& records, JobContext& context);

  Crs crs_;
  std::vector<Part> parts_;  ///< By chainage.
};

}  // namespace railrisk
