#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/calibration/impact_factors.h"
#include "railrisk/models/calibration/trend.h"

// Calibration for the QRA jobs: rates from a reference network's record, and the impact factors that
// carry them to the local railway.

namespace railrisk {

class ResultsFile;

/// A hazard of a model, with the names that the two inputs may use.
struct CalibratedHazard {
  std::string name;
  std::vector<std::string> causes;
  std::vector<std::string> scenarios;
};

/// A rate fitted to the reference network.
struct ReferenceRate {
  std::string hazard;
  std::string cause;  ///< Empty for the hazard as a whole.
  std::vector<ReferenceYear> record;
  TrendFit method = TrendFit::Poisson;
  RateTrend trend;
  double year = 0;  ///< At which the trend is read.

  double rate() const { return trend.at(year); }
};

struct Calibration {
  std::vector<ReferenceRate> rates;
  ImpactMatrix factors;

  /// Events for each unit of exposure. Leave `cause` empty for the hazard as a whole.
  std::optional<double> rate(std::string_view hazard, std::string_view cause = {}) const;
};

/// The optional inputs `reference` and `factors`. `exposure` says what the model counts events against.
InputSpec reference_input(const std::string& exposure);
InputSpec factors_input();
std::vector<SettingSpec> calibration_settings();

/// Reads whichever of the two is given. A hazard, cause, scenario or site that is not among these is an
/// Error.
Calibration read_calibration(JobContext& context, const std::vector<CalibratedHazard>& hazards,
                             const std::vector<std::string>& site_ids);

LayerSpec reference_rates_layer();
LayerSpec impact_factors_layer();
/// Adds those two layers and the chart of the trends, each if it has anything to show.
void describe_calibration(const Calibration& calibration, Results& results);

/// What a job's run was calibrated with, without the yearly records.
Calibration stored_calibration(const ResultsFile& file, std::string_view job);

}  // namespace railrisk
