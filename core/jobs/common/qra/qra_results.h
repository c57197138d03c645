#pragma once

// What the quantitative risk analyses (QRA) of crossings, tunnels and lines share: indicator columns, the
// layer `scenarios`, the F-N chart, and calibration (calibration.h).
// Guarantees: all kinds of site get the same indicator columns. The criteria are recorded in `run`.
// Does not handle: reading the sites or computing their scenarios (crossing/, tunnel/, line-qra).

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/indicators/indicators.h"

// The sites' layers get the green, yellow and red style from `{{verdict_points}}` or `{{verdict_lines}}`.

namespace railrisk {

struct ScenarioKind {
  std::string id;      ///< "D04"
  std::string hazard;  ///< "derailment"
  std::string description;
};

struct QraSite {
  std::string id;
  std::vector<RiskOutcome> outcomes;  ///< Each `kind` is a position in QraSites::kinds.
  RiskBasis basis;
  RiskIndicators indicators;  ///< From risk_indicators().

  /// FWI a year, and for a line section for each km.
  double ranked_risk() const { return indicators.fwi_per_year / basis.class_divisor; }
};

/// The assessed sites of a run, in the order of the rows of their layer.
struct QraSites {
  std::string type;  ///< "crossing", "tunnel" or "line"
  RiskCriteria criteria;
  std::vector<ScenarioKind> kinds;
  std::vector<QraSite> sites;
  /// The sites are pieces of a line, whose number means nothing. Each one's class_divisor is its track-km.
  bool cut_freely = false;

  std::string noun() const { return cut_freely ? type + " section" : type; }
};

/// By `value`, the highest first. Of pieces of a line whose values are within 1 %, the first stands for all.
std::vector<const QraSite*> highest_sites(const QraSites& all, double (*value)(const QraSite&));

using SharedQraSites = std::shared_ptr<const QraSites>;

/// Appends `fwi_per_year`, `individual_risk`, the verdicts, the EN 50126 classes, `worst_scenario` and
/// `rank`. The first is for a job's declaration; the second for its table, which has a row for each site.
void append_indicator_columns(LayerSpec& spec);
void append_indicator_columns(ResultTable& table, const SharedQraSites& sites);

/// The columns of `first`, those indicator columns, and the columns of `last`.
LayerSpec around_indicators(LayerSpec first, const LayerSpec& last);
ResultTable around_indicators(ResultTable first, const SharedQraSites& sites, const ResultTable& last);

/// The layer `scenarios`: a row for each site and scenario.
LayerSpec scenarios_layer();
ResultTable scenarios_table(const std::vector<SharedQraSites>& groups);

/// The F-N curves of the sites nearest to the criterion lines, with those lines. Its name is "TYPE_fn_curve".
Chart fn_chart(const QraSites& sites, const std::string& frequency_unit = "a year");

/// Adds the F-N chart, a summary of the verdicts, and a note for `run` on the criteria.
void describe_qra(const QraSites& sites, Results& results, const std::string& frequency_unit = "a year");

/// What the QRA models make within `assess`, until its own results are ready.
struct QraResults {
  Results results;
  std::vector<SharedQraSites> sites;  ///< They share one layer `scenarios`.
};

void append_qra_results(Results& results, QraResults qra);

}  // namespace railrisk
