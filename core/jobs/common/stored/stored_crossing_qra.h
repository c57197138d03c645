#pragma once

#include <string>
#include <vector>

#include "railrisk/io/results/results_file.h"
#include "railrisk/models/crossing_qra/crossing_qra.h"

namespace railrisk {

struct StoredQraCrossing {
  std::int64_t fid = 0;
  std::string id;
  CrossingQraInputs inputs;
  CrossingAdjustment adjustment;
  std::string assumed;
  Geometry geometry;
};

/// The rows of `crossing_risk`, with the trees, failure rates and calibration that assessed them.
struct StoredCrossingQra {
  CrossingQraModel model;
  Crs crs;
  bool anchored = false;
  std::vector<StoredQraCrossing> crossings;
};

/// Throws Error if the file has no layer `crossing_risk`, or lacks what its run stored.
StoredCrossingQra load_crossing_qra(const ResultsFile& file, Feedback& feedback);

}  // namespace railrisk
