#pragma once

// Reads the input `tracks` into typed rows, builds their network and totals their length by zone and region.
// A value that the source lacks stays unknown here: defaults are applied, and marked, by with_defaults().
// Cutting and scoring belong to the jobs.
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/ata/defaults.h"

namespace railrisk {

InputSpec tracks_input(bool required);
std::vector<SettingSpec> track_settings();

/// The `tracks` input as typed rows.
struct TrackSet {
  Records records;
  std::vector<TrackInputs> inputs;  ///< One for each row.
  TrackDefaults defaults;
  double overlap_m = 0;  ///< Set by build_network(): the length that lies on other lines, and counts again.

  TrackKind kind(std::size_t row) const { return inputs[row].kind.value_or(defaults.kind); }
};

TrackSet read_tracks(JobContext& context);

}  // namespace railrisk
