#pragma once

// Chooses between the USDOT formula and a model fitted to the record, and gives each prediction its interval.

#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/common/crossings/crossing.h"
#include "railrisk/jobs/common/crossings/groups.h"
#include "railrisk/jobs/job.h"
#include "railrisk/models/crossing/forecast.h"

namespace railrisk {

/// A group of crossings in the fitted model.
struct AccidentFactor {
  std::string_view grouping;
  std::string name;
  std::size_t crossings = 0;
  double seen = 0;
  double expected = 0;  ///< From the formula and the features, before any group's factor.
  double factor = 1;
  bool suspect = false;  ///< So few accidents that they may go unreported.
};

struct AccidentTerm {
  std::string name;
  double value = 0;
  std::optional<double> standard_error;
};

struct ForecastSummary {
  std::string reason;      ///< Why this model was taken.
  std::size_t fitted = 0;  ///< Crossings. The others keep the USDOT formula.
  Estimate total;
  std::vector<AccidentFactor> factors;
  std::vector<AccidentTerm> terms;
};

std::vector<SettingSpec> forecast_settings();

/// The fit to these crossings of the set, with one history for each of them.
CountFit fit_to_histories(const CrossingSet& set, const std::vector<std::size_t>& chosen,
                          const std::vector<AccidentCount>& histories,
                          const std::vector<CrossingGrouping>& groupings, const Feedback& feedback);

/// Takes crossings that the USDOT formula has scored, and gives them the forecast of `crossings.model`.
/// Call it after check_history_is_complete().
ForecastSummary forecast_accidents(CrossingSet& set, JobContext& context);

inline RatePosterior forecast_of(const Crossing& crossing) {
  return {crossing.risk.accidents_per_year, crossing.forecast.shape};
}

/// For crossings that have their ranks.
void set_p_top_tenth(CrossingSet& set, Feedback& feedback);

std::vector<LayerSpec> forecast_layers();
/// Adds the summary lines and the notes.
void describe_forecast(const CrossingSet& set, Results& results);
void add_forecast_tables(ForecastSummary forecast, Results& results);

}  // namespace railrisk
