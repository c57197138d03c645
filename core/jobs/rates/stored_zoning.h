#pragma once

#include "railrisk/io/results/results_file.h"
#include "railrisk/jobs/common/zones/zone_inputs.h"

namespace railrisk {

/// What an earlier `exposure` or `assess` left in a results file.
struct StoredZoning {
  Zoning zoning;  ///< Without a climate if none was used, or if it cannot be found again.
  StoredLayer regions;
  std::optional<StoredLayer> exposure;
  std::vector<std::string> zones;  ///< The names in `exposure`.
};

/// Reads the input `results`. The climate is the input `climate`, else the file that the results were made
/// from. Throws Error if it is not the climate that they were made with.
StoredZoning read_stored_zoning(JobContext& context, Results& results);

}  // namespace railrisk
