#pragma once

#include "railrisk/models/rates/estimates.h"
#include "railrisk/models/rates/hyper_grid.h"

namespace railrisk {

/// Every unit's estimate. Given the hyperparameters each rate is gamma distributed, so its posterior is a
/// mixture of gamma distributions over the grid, and that of a new count one of negative binomials.
std::vector<RateEstimate> integrate_rates(const PoissonGamma& model, const HyperGrid& grid,
                                          const RateOptions& options, Feedback& feedback);

/// The same with only `rate` and `predicted`, which take a small part of the time.
std::vector<RateEstimate> integrate_predictions(const PoissonGamma& model, const HyperGrid& grid,
                                                const RateOptions& options, Feedback& feedback);

CountChances predict_counts(const PoissonGamma& model, const HyperGrid& grid, std::size_t unit);

/// For each unit, the chance that its rate is the highest. They sum to 1.
std::vector<double> chances_of_worst(const PoissonGamma& model, const HyperGrid& grid, Feedback& feedback);

}  // namespace railrisk
