#include "railrisk/models/rates/poisson_gamma.h"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

namespace policies = boost::math::policies;
using Quick =
    policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>>;

constexpr double large_shape = 1000;

/// std::lgamma writes a global, and so is not for threads.
double log_gamma(double x) { return boost::math::lgamma(x, Quick()); }

/// log(Γ(shape + count) / (Γ(shape) count!)). For a large shape the difference would lose its digits.
double log_ways(double shape, double count) {
  if (count == 0) return 0;
  const double sum = shape + count;
  const double rising = shape < large_shape ? log_gamma(sum) - log_gamma(shape)
                                            : (shape - 0.5) * std::log1p(count / shape) +
                                                  count * (std::log(sum) - 1) + (1 / sum - 1 / shape) / 12;
  return rising - log_gamma(count + 1);
}

/// log(p^count × (1 - p)^shape), for p with these log odds.
double log_outcome(double shape, double count, double log_odds) {
  const double shared = std::log1p(std::exp(-std::abs(log_odds)));
  return -(shape + count) * shared + (log_odds > 0 ? -shape : count) * log_odds;
}

}  // namespace

PoissonGamma::PoissonGamma(std::vector<RateObservation> units, double z0)
    : units_(std::move(units)), z0_(z0) {
  for (const RateObservation& unit : units_) {
    if (unit.count < 0 || !(unit.exposure > 0) || !std::isfinite(unit.exposure))
      throw Error("A rate needs a count of 0 or more and an exposure above 0.");
    log_exposures_.push_back(std::log(unit.exposure));
  }
  if (units_with_events() == 0) throw Error("Rates cannot be estimated without a count above 0.");
}

std::size_t PoissonGamma::units_with_events() const {
  return units_.size() - static_cast<std::size_t>(std::ranges::count(units_, 0, &RateObservation::count));
}

double PoissonGamma::pooled_rate() const {
  double count = 0;
  double exposure = 0;
  for (const RateObservation& unit : units_) {
    count += unit.count;
    exposure += unit.exposure;
  }
  return count / exposure;
}

PoissonGamma PoissonGamma::without(std::size_t i) const {
  std::vector<RateObservation> rest = units_;
  rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
  return {std::move(rest), z0_};
}

double PoissonGamma::alpha_part(double log_alpha) const {
  const double alpha = std::exp(log_alpha);
  double sum = std::log(z0_) + log_alpha - 2 * std::log(alpha + z0_);
  for (const RateObservation& unit : units_) sum += log_ways(alpha, unit.count);
  return sum;
}

double PoissonGamma::joint_part(RateHyperparameters at) const {
  const double alpha = std::exp(at.log_alpha);
  double sum = 0;
  for (std::size_t i = 0; i < size(); ++i)
    sum += log_outcome(alpha, units_[i].count, log_exposures_[i] + at.log_mu - at.log_alpha);
  return sum;
}

PoissonGamma::Peak PoissonGamma::peak_in_mu(double log_alpha) const {
  const double alpha = std::exp(log_alpha);
  Peak peak{.log_mu = std::log(pooled_rate())};
  double reach = 2;
  double last_slope = 0;
  for (int step = 0; step < 1000; ++step) {
    double slope = 0;
    double bend = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      const double odds = std::exp(std::clamp(log_exposures_[i] + peak.log_mu - log_alpha, -300.0, 300.0));
      slope += (units_[i].count - alpha * odds) / (1 + odds);
      bend += (units_[i].count + alpha) * odds / ((1 + odds) * (1 + odds));
    }
    peak.width = 1 / std::sqrt(bend);
    // Newton's steps, shortened each time that they pass the peak.
    if (slope * last_slope < 0) reach /= 2;
    last_slope = slope;
    const double move = std::clamp(slope / bend, -reach, reach);
    peak.log_mu += move;
    if (std::abs(move) < 1e-5 * std::min(peak.width, 1.0)) break;
  }
  return peak;
}

double PoissonGamma::trend_with_exposure(double log_alpha) const {
  const double alpha = std::exp(log_alpha);
  const double mu = std::exp(peak_in_mu(log_alpha).log_mu);
  const auto weight = [&](const RateObservation& unit) { return 1 / (1 / (mu * unit.exposure) + 1 / alpha); };
  double total = 0;
  double centre = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    total += weight(units_[i]);
    centre += weight(units_[i]) * log_exposures_[i];
  }
  double score = 0;
  double variance = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const double offset = log_exposures_[i] - centre / total;
    score += weight(units_[i]) * offset * (units_[i].count / (mu * units_[i].exposure) - 1);
    variance += weight(units_[i]) * offset * offset;
  }
  return variance > 1e-12 * total ? score / std::sqrt(variance) : 0;
}

double PoissonGamma::log_chance(std::size_t i, RateHyperparameters at) const {
  return log_negative_binomial(units_[i].count,
                               {std::exp(at.log_alpha), log_exposures_[i] + at.log_mu - at.log_alpha});
}

ExpectedCount PoissonGamma::expected_count(std::size_t i, RateHyperparameters at) const {
  return {units_[i].count + std::exp(at.log_alpha),
          log_outcome(0, 1, log_exposures_[i] + at.log_mu - at.log_alpha)};
}

double log_negative_binomial(double count, ExpectedCount mean) {
  return log_ways(mean.shape, count) + log_outcome(mean.shape, count, mean.log_scale);
}

double gamma_below(double shape, double x) {
  if (x <= 0) return 0;
  if (x > shape + 7 * std::sqrt(shape) + 23) return 1;  // To within 1e-10.
  if (shape < large_shape) return boost::math::gamma_p(shape, x, Quick());
  // Wilson and Hilferty's cube root: within 1e-5 here, where the series would take thousands of terms.
  const double z = (std::cbrt(x / shape) - 1 + 1 / (9 * shape)) * 3 * std::sqrt(shape);
  return std::erfc(-z / std::numbers::sqrt2) / 2;
}

}  // namespace railrisk
