#pragma once

// The job `ballast`: the ballast that a train lifts in each scenario, from the published table and by
// simulation.
// Guarantees: only a scenario with the user's own distributions is simulated. Each lists what was assumed.
// Does not handle: track geometry. `assess` applies the published table to high-speed tracks.

#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/ballast/counts.h"
#include "railrisk/models/ballast/lift.h"
#include "railrisk/models/ballast/published.h"

namespace railrisk {

struct BallastScenario {
  std::string id;
  double speed_kmh = 0;
  BallastProfile profile;
  double length_m = 0;
  bool ballastless = false;
  std::optional<BallastLoading> loading;  ///< If the user gave distributions.
  std::optional<std::int64_t> exposed;    ///< Particles that could lift, over the whole length.
  std::vector<std::string> assumed;

  std::optional<LiftEstimate> simulated;

  /// From Table 4.
  std::optional<double> per_train(BallastPosition position) const {
    return ballastless ? 0 : ballast_per_train(Speed::from_kmh(speed_kmh), profile, length_m, position);
  }
  std::optional<LiftCounts> counts() const {
    if (!simulated || !exposed) return std::nullopt;
    return LiftCounts(*exposed, simulated->probability);
  }
};

InputSpec ballast_scenarios_input();
std::vector<SettingSpec> ballast_job_settings();
/// The rows of the input; without one, every combination of the speeds and heights in the settings.
std::vector<BallastScenario> read_ballast_scenarios(JobContext& context);

std::vector<LayerSpec> ballast_layers();
std::vector<ResultTable> ballast_tables(std::vector<BallastScenario> scenarios);
std::vector<Chart> ballast_charts(const std::vector<BallastScenario>& scenarios, double confidence);

}  // namespace railrisk
