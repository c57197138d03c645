#pragma once

#include <vector>

#include "railrisk/base/feedback.h"
#include "railrisk/models/rates/chain_checks.h"
#include "railrisk/models/rates/estimates.h"
#include "railrisk/models/rates/poisson_gamma.h"

namespace railrisk {

struct SampledParameter {
  std::vector<double> draws;  ///< Chain after chain.
  double acceptance = 0;
  ChainCheck check;
};

struct RateSample {
  SampledParameter log_alpha;
  SampledParameter log_mu;
  std::vector<RateEstimate> estimates;
};

/// The paper's method: Metropolis steps within Gibbs for log α and log μ, then for each of their draws a rate
/// and a new count in every unit. The result depends on the seed alone.
RateSample sample_rates(const PoissonGamma& model, const RateOptions& options, Feedback& feedback);

}  // namespace railrisk
