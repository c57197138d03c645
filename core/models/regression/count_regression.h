#pragma once

// Negative-binomial regression with crossed random effects:
//   seen ~ Poisson(years × rate), rate = prior rate × exp(terms · coefficients + its groups' effects) × own,
//   coefficient ~ Normal(0, its sd), effect ~ Normal(0, its grouping's sd), own ~ Gamma(shape theta, mean 1).
// The counts decide theta and the groupings' sds. The posterior is approximated by the nearest normal
// distribution (Ormerod and Wand, "Gaussian Variational Approximate Inference for Generalized Linear Mixed
// Models").
// Guarantees: the same result on any number of threads. Counts of 0, a term without variation and terms that
// repeat each other all give finite results.
// Does not handle: a rate that changes over time, or the uncertainty of theta and the sds.

#include <vector>

#include "railrisk/base/feedback.h"

namespace railrisk {

inline constexpr std::size_t most_count_terms = 24;

/// Each list has a value for each row, unless it says otherwise.
struct CountData {
  std::vector<double> seen;
  std::vector<double> years;       ///< Above 0.
  std::vector<double> prior_rate;  ///< Above 0.
  std::vector<double> term_sds;    ///< For each term. There is at least one, usually a constant 1.
  std::vector<double> terms;       ///< All terms of the first row, then those of the second, and so on.
  /// For each grouping, each row's group. Groups are numbered from 0.
  std::vector<std::vector<int>> groups;
};

/// What is believed of the spreads before the counts are seen. Weights of 0 leave it all to the counts.
struct SpreadPriors {
  double group_sd = 0.35;
  double group_weight = 2;  ///< In groups whose effect is known exactly.
  double theta = 1;
  double theta_weight = 1;  ///< The precision of log theta.
};

struct NormalPosterior {
  double mean = 0;
  double variance = 0;
};

struct FittedGrouping {
  double sd = 0;
  std::vector<NormalPosterior> effects;
};

/// A gamma distribution.
struct RatePosterior {
  double mean = 0;
  double shape = 0;
};

struct CountFit {
  std::vector<NormalPosterior> coefficients;
  std::vector<FittedGrouping> groupings;
  double theta = 0;
  std::vector<double> group_rates;  ///< For each row: the mean rate without `own`.
  std::vector<RatePosterior> rates;
  RatePosterior total;
};

/// There must be a row. Throws Cancelled.
CountFit fit_counts(const CountData& data, const Feedback& feedback, const SpreadPriors& priors = {});

}  // namespace railrisk
