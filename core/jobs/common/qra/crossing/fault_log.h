#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/common/qra/crossing/crossing_qra_inputs.h"

namespace railrisk {

InputSpec fault_log_input();
SettingSpec fault_log_years_setting();

/// One cause's yearly figure for a crossing.
struct FailureRate {
  std::string event;
  std::string label;
  double in_trees = 0;
  double per_year = 0;  ///< That of the trees, unless the log has faults of this kind.
  double faults = 0;
  std::optional<double> repair_days;  ///< The mean.
  std::optional<double> crossings;
  std::string assumed;
};

struct FailureRates {
  double years = 0;
  bool years_assumed = false;
  std::vector<FailureRate> rates;  ///< For each event that the trees give a year.
};

/// Eq. 4.13 on the input `faults`, for the equipment of these crossings.
FailureRates read_failure_rates(JobContext& context, const CrossingQraModel& model,
                                const std::vector<FilledCrossing>& crossings);

TreeModel with_failure_rates(TreeModel trees, const FailureRates& rates);

LayerSpec failure_rates_layer();
void describe_failure_rates(const FailureRates& rates, Results& results);

}  // namespace railrisk
