#pragma once

// The job `rates`: estimates each unit's rate of events, from a table or from earlier results and accidents.
// Guarantees: a unit that is left out of the fit is reported. Measures of exposure are compared on the same
// units.
// Does not handle: checking that the accidents and the exposure cover the same track, beyond a warning about
// yards.

#include "railrisk/jobs/rates/rate_units.h"
#include "railrisk/models/rates/hyper_grid.h"
#include "railrisk/models/rates/sampler.h"

namespace railrisk {

/// The model fitted to one measure of exposure.
struct RateFit {
  std::string name;                ///< The pairing, else the columns of the exposure.
  std::vector<std::size_t> units;  ///< Those that enter it.
  PoissonGamma model;
  HyperGrid grid;
  std::vector<RateEstimate> estimates;  ///< In the order of `units`.
  std::optional<std::vector<double>> loo_scores;
  /// Only from the sampler.
  std::optional<SampledParameter> log_alpha;
  std::optional<SampledParameter> log_mu;
};

struct PairingFit {
  ExposurePairing pairing;
  RateFit fit;  ///< By quadrature, its estimates hold only their predictions.
  std::optional<double> score;
  std::optional<double> behind_best;
  std::optional<double> behind_best_error;
  std::optional<int> rank;
};

struct RateStudy {
  RateUnits units;
  RateOptions options;
  std::optional<RateFit> fit;  ///< None if the input has no exposure.
  std::vector<PairingFit> pairings;
};

std::vector<SettingSpec> rate_model_settings();

/// Fits the model, and each pairing to the units that all of them can use. Reports the units that it leaves
/// out.
RateStudy study_rates(RateUnits units, JobContext& context);

std::vector<LayerSpec> rate_layers();
/// `rates`, then the layers that this study has rows for.
std::vector<ResultTable> rate_tables(const RateStudy& study, const Settings& settings);
std::vector<Chart> rate_charts(const RateStudy& study);
void describe_rates(const RateStudy& study, Results& results);

}  // namespace railrisk
