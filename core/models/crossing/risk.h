#pragma once

// Accidents, casualties and derailments a year at one level crossing, by the USDOT formulas and a derailment
// model for freight trains.
// Guarantees: the prediction is given with and without the crossing's own history. Casualties from hazardous
// material are unknown where the population is unknown.
// Does not handle: missing inputs, which the caller fills, or sight lines, crossing angle and medians.

#include <array>
#include <optional>
#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/models/crossing/derailment.h"
#include "railrisk/models/crossing/usdot.h"

namespace railrisk {

/// The parameters that a user may change.
struct CrossingModel {
  std::array<double, 3> normalising = normalising_constants_2013;  ///< By device.
  SpeedDistributions speeds;
  HazmatRelease release;
  double truck_odds_ratio = 1;  ///< Trucks' odds among the accidents, over their odds in the traffic.
  double derailment_level = 1;  ///< Multiplies the odds of a derailment.
};

std::vector<SettingSpec> crossing_model_settings();

/// Throws Error if the ratios and the weights of a speed distribution do not pair up.
CrossingModel crossing_model(const Settings& settings);

struct CrossingRisk {
  double formula_accidents_per_year = 0;  ///< Without the crossing's history.
  double accidents_per_year = 0;
  double casualty_accidents_per_year = 0;
  double fatal_accidents_per_year = 0;
  double p_derailment = 0;
  double derailments_per_year = 0;
  std::optional<double> hazmat_casualties_per_year;  ///< Where the population is known.
};

CrossingRisk crossing_risk(const CrossingFactors& crossing, const CrossingModel& model);

/// The same crossing with another forecast of its accidents. The formula's own figure stays.
CrossingRisk with_accidents(CrossingRisk risk, double accidents_per_year);

}  // namespace railrisk
