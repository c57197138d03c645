#pragma once

// Applies the crossing trees to a set of crossings, with a fault log and a calibration if they are given.
// Guarantees: results keep the order of the CrossingSet. Each crossing lists the inputs that were assumed.
// Does not handle: reading the crossings, or the forecast that anchors them (common/crossings).

#include <memory>
#include <vector>

#include "railrisk/jobs/common/qra/calibration.h"
#include "railrisk/jobs/common/qra/crossing/anchors.h"
#include "railrisk/jobs/common/qra/crossing/fault_log.h"
#include "railrisk/jobs/common/qra/qra_results.h"
#include "railrisk/jobs/common/trees/tree_input.h"

// The steps that the jobs `crossing-qra` and `assess` share.

namespace railrisk {

struct AssessedCrossing {
  std::size_t row = 0;  ///< In the Records that it was read from.
  std::optional<Point> position;
  FilledCrossing filled;
  CrossingQra result;  ///< Its outcomes have moved to the crossing's QraSite.

  // If anchored.
  std::optional<Estimate> collisions;
  std::optional<std::pair<Verdict, Verdict>> verdict_range;  ///< The best and the worst of all anchors.
};

/// What the results would be with one anchor.
struct AnchorTotals {
  std::string_view name;
  std::string description;
  bool used = false;
  double collisions_per_year = 0;
  double fwi_per_year = 0;
  std::array<std::size_t, 3> verdicts{};
};

struct CrossingQraRun {
  LoadedTrees trees;
  CrossingQraModel model;
  std::optional<FailureRates> rates;
  Calibration calibration;
  Crs crs;
  std::shared_ptr<const std::vector<Column>> source_columns;
  std::vector<AssessedCrossing> crossings;  ///< In the order of the CrossingSet, as are the sites.
  SharedQraSites sites;
  std::vector<AnchorTotals> anchors;  ///< None if the frequency comes from the trees.
};

using SharedCrossingQra = std::shared_ptr<const CrossingQraRun>;

/// All settings that run_crossing_qra() reads.
std::vector<SettingSpec> crossing_qra_settings();

struct CrossingQraSources {
  std::string trees;           ///< The name of the input for edited trees.
  bool calibrated = false;     ///< The inputs `reference` and `factors` are meant for the crossings.
  bool always_scored = false;  ///< The crossings are scored even if the frequency comes from the trees.
};

/// Uses the input `faults` if it is given. It calls score_crossings() for the anchor, so the crossings must
/// not be scored yet.
SharedCrossingQra run_crossing_qra(CrossingSet& set, JobContext& context, const CrossingQraSources& sources);

/// What a calibration does to the crossing with this id.
CrossingAdjustment adjustment_for(const std::string& id, const CrossingQraModel& model,
                                  const Calibration& calibration);

LayerSpec crossing_risk_layer();
LayerSpec crossing_causes_layer();
LayerSpec crossing_anchors_layer();
ResultTable crossing_risk_table(const SharedCrossingQra& run);
ResultTable crossing_causes_table(const SharedCrossingQra& run);

/// Adds the summary, the F-N chart, the assumptions, and the layers of anchors, rates and factors if there
/// are any.
void describe_crossing_qra(const CrossingQraRun& run, Results& results);

}  // namespace railrisk
