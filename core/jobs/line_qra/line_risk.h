#pragma once

#include <memory>
#include <vector>

#include "railrisk/jobs/common/qra/accident_risk.h"
#include "railrisk/jobs/line_qra/line_set.h"

namespace railrisk {

/// A cause of one hazard, over all sections.
struct LineCause {
  TunnelHazard hazard = TunnelHazard::Derailment;
  std::size_t event = 0;
  double per_year = 0;
  double share = 0;
};

struct LineRisk {
  LineModel model;
  LineSet set;
  SharedQraSites qra;  ///< A site for each of the set's.
  std::vector<LineCause> causes;

  /// Of one hazard on one section, the minor ones included.
  double accidents_per_year(std::size_t site, std::string_view hazard) const;
};

using SharedLineRisk = std::shared_ptr<const LineRisk>;

SharedLineRisk assess_line(LineModel model, LineSet set, JobContext& context);

/// Adds the summary, the cautions, the assumptions and the charts.
void describe_line(const LineRisk& risk, const Calibration& calibration, bool shipped_trees,
                   const Settings& settings, Results& results);

LayerSpec line_risk_layer();
ResultTable line_risk_table(const SharedLineRisk& risk);

LayerSpec line_causes_layer();
ResultTable line_causes_table(const SharedLineRisk& risk);

}  // namespace railrisk
