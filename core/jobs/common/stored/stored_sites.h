#pragma once

// Reads a results file back: segments and crossings with all that is needed to score or explain them again.
// The file is only read, the source data is not needed, and a row that was edited into nonsense is an Error
// that names it. Neighbours are those that the run found.
#include <cstdint>
#include <string>
#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/io/results/results_file.h"
#include "railrisk/jobs/common/crossings/crossing.h"
#include "railrisk/models/ata/bounds.h"
#include "railrisk/models/intrusion/collision.h"

namespace railrisk {

/// The settings with which a job wrote its results. Throws Error if the file has none of that job.
Settings stored_settings(const ResultsFile& file, std::string_view job);

/// The lists `assumed` and `derived` of one row of `track_pairs`.
struct StoredSources {
  std::string assumed;
  std::string derived;
};

/// What the collisions of one row of `track_pairs` came from.
struct StoredExposure {
  double derailments = 0;  ///< 0 where they are unknown.
  TrainsADay intruded;
};

/// One track of a segment and one neighbour. A pair within a centre line is listed from both its tracks.
struct StoredPair {
  AtaPair ata;  ///< Nothing in it is marked as assumed: see the sources.
  int lane = 0;
  int neighbour_lane = 0;
  bool on_the_left = false;
  bool same_line = false;
  std::int64_t neighbour_fid = 0;
  std::string neighbour_id;
  StoredSources outgoing;
  StoredSources incoming;
  StoredExposure outgoing_exposure;
  StoredExposure incoming_exposure;
};

struct StoredSegment {
  std::int64_t fid = 0;
  std::string track_id;
  std::int64_t feature = 0;
  double from_m = 0;
  double to_m = 0;
  bool repeated = false;  ///< It enters no total.
  std::string assumed;
  std::vector<StoredPair> pairs;
  bool ata_unknown = false;
  std::optional<double> derailments;    ///< A year. Files of version 0.1 have none.
  std::optional<int> derailment_class;  ///< If the derailments depend on the track class.

  double length_m() const { return to_m - from_m; }
};

/// In the order of their fids. The filter is on `fid` or `track_id`; without one, all are read.
/// Throws Error if the file holds no results of `assess`.
std::vector<StoredSegment> load_segments(const ResultsFile& file, const std::optional<RowFilter>& filter,
                                         Feedback& feedback);

struct StoredCrossing {
  std::int64_t fid = 0;
  std::string id;
  CrossingInputs inputs;
  CrossingFactors factors;  ///< Of `inputs`.
  CrossingRisk risk;
  CrossingMarks assumed;
  CrossingMarks derived;
  bool fitted = false;  ///< Its accidents come from the local model.

  bool four_quadrant() const { return inputs.four_quadrant.value_or(false); }
  bool is_public() const { return inputs.is_public.value_or(true); }
};

/// The job whose `crossings` layer the file holds. Throws Error if it has none.
std::string crossings_job_of(const ResultsFile& file);

/// In the order of their fids. The filter is on any column.
std::vector<StoredCrossing> load_crossings(const ResultsFile& file, const std::optional<RowFilter>& filter,
                                           Feedback& feedback);

}  // namespace railrisk
