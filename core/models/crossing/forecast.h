#pragma once

// A forecast of accidents that is fitted to a record, and the uncertainty of any forecast.
// Guarantees: without evidence the fit stays at the USDOT formula.
// Does not handle: causes. A coefficient also holds whatever goes with its term, so it values no measure.

#include <span>
#include <string_view>
#include <vector>

#include "railrisk/models/crossing/factors.h"
#include "railrisk/models/rates/pooling.h"
#include "railrisk/models/regression/count_regression.h"

namespace railrisk {

struct RecordedCrossing {
  CrossingFactors factors;  ///< Its history has more than 0 years.
  double formula_per_year = 0;
  bool is_public = true;
  bool aadt_known = true;
  bool speed_known = true;
  bool lanes_known = true;
  bool urban_known = true;
};

struct ForecastTerm {
  std::string_view name;
  double prior_sd = 0;  ///< How far its coefficient may move the logarithm of the formula's rate.
  double (*value)(const RecordedCrossing&) = nullptr;
};

/// The first is the constant.
std::span<const ForecastTerm> forecast_terms();

/// `groups` is as in CountData.
CountFit fit_crossings(std::span<const RecordedCrossing> crossings, std::vector<std::vector<int>> groups,
                       const Feedback& feedback);

/// The USDOT prediction, with the spread that real crossings show around the formula.
RatePosterior usdot_posterior(double accidents_per_year, AccidentCount history);

/// For a record too small for a fit, where the level of `prior_rates` is unknown and can be ten times off.
/// The record moves that level and each crossing. Every history has more than 0 years, and there is one.
std::vector<RatePosterior> pool_with_record(std::vector<double> prior_rates,
                                            std::span<const AccidentCount> histories,
                                            const Feedback& feedback);

/// The total of a fit, which may be of no crossings, and of some USDOT predictions.
Estimate total_forecast(RatePosterior fitted, std::span<const RatePosterior> usdot);

/// gamma_estimate() from a table: much faster, and within 1 %.
Estimate rate_estimate(RatePosterior rate);

double p_rate_above(RatePosterior rate, double limit);

/// The rate that this share of the crossings is expected to exceed. `ranked` is ordered by its means.
double rate_exceeded_by(double share, std::span<const RatePosterior> ranked);

}  // namespace railrisk
