#pragma once

// Estimates the rates of events in several units from their counts and exposure, by quadrature (quadrature.h)
// or by sampling (sampler.h).
// Guarantees: counts and exposures that the model cannot use are refused when it is made.
// Does not handle: events that depend on each other, errors in the exposure, or explanatory variables.

#include <vector>

// Albert's exchangeable model, as Dindar, Kaewunruen and An use it:
// count ~ Poisson(exposure × rate), rate ~ Gamma(shape α, mean μ), p(μ) ∝ 1/μ, p(α) = z0 / (α + z0)².

namespace railrisk {

/// The median of the prior of α, from Albert's Bayesian Computation with R.
inline constexpr double albert_z0 = 0.53;

struct RateObservation {
  int count = 0;
  double exposure = 0;  ///< Above 0.
};

struct RateHyperparameters {
  double log_alpha = 0;
  double log_mu = 0;
};

/// A gamma distribution of exposure × rate in one unit.
struct ExpectedCount {
  double shape = 0;
  double log_scale = 0;
};

class PoissonGamma {
 public:
  /// Throws Error unless every exposure is positive, no count is negative and one is above 0.
  PoissonGamma(std::vector<RateObservation> units, double z0);

  std::size_t size() const { return units_.size(); }
  const RateObservation& unit(std::size_t i) const { return units_[i]; }
  double log_exposure(std::size_t i) const { return log_exposures_[i]; }
  std::size_t units_with_events() const;
  /// All counts over all exposure.
  double pooled_rate() const;
  PoissonGamma without(std::size_t i) const;

  /// The density of (log α, log μ) times the chance of the counts is exp(alpha_part + joint_part).
  /// The first is the dearer, and stays the same along μ.
  double alpha_part(double log_alpha) const;
  double joint_part(RateHyperparameters at) const;

  struct Peak {
    double log_mu = 0;
    double width = 0;  ///< The standard deviation of a normal curve that bends alike.
  };
  /// The density is log-concave in log μ, so it has one peak for each α.
  Peak peak_in_mu(double log_alpha) const;

  /// How far the rates rise with exposure, which the model takes them not to do, in standard errors: Rao's
  /// score test of a slope on log exposure, at this α.
  double trend_with_exposure(double log_alpha) const;

  /// The log chance of a unit's count, with its rate integrated out: a negative binomial.
  double log_chance(std::size_t i, RateHyperparameters at) const;
  ExpectedCount expected_count(std::size_t i, RateHyperparameters at) const;

 private:
  std::vector<RateObservation> units_;
  std::vector<double> log_exposures_;
  double z0_;
};

/// The log chance of `count` under a Poisson distribution whose mean is gamma distributed.
double log_negative_binomial(double count, ExpectedCount mean);

/// The chance that a gamma variable of scale 1 is below x.
double gamma_below(double shape, double x);

}  // namespace railrisk
