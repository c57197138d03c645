#include "railrisk/models/ballast/counts.h"

#include <boost/math/distributions/binomial.hpp>

namespace railrisk {

namespace {

namespace policies = boost::math::policies;
using Binomial =
    boost::math::binomial_distribution<double, policies::policy<policies::promote_double<false>>>;

double real(std::int64_t count) { return static_cast<double>(count); }

}  // namespace

LiftEstimate estimate_lift(std::int64_t lifts, std::int64_t trials, double confidence) {
  const double tail = (1 - confidence) / 2;
  return {real(lifts) / real(trials), Binomial::find_lower_bound_on_p(real(trials), real(lifts), tail),
          Binomial::find_upper_bound_on_p(real(trials), real(lifts), tail)};
}

std::int64_t LiftCounts::quantile(double share) const {
  const Binomial counts(real(exposed_), probability_);
  std::int64_t low = 0;
  std::int64_t high = exposed_;
  while (low < high) {
    const std::int64_t middle = low + (high - low) / 2;
    if (cdf(counts, real(middle)) >= share) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

LiftCount LiftCounts::at(std::int64_t particles) const {
  if (particles > exposed_) return {particles, 0, 0};
  const Binomial counts(real(exposed_), probability_);
  return {particles, pdf(counts, real(particles)),
          particles == 0 ? 1 : cdf(complement(counts, real(particles - 1)))};
}

std::vector<LiftCount> LiftCounts::likely(std::int64_t most) const {
  constexpr double tail = 1e-5;
  const std::int64_t first = quantile(tail);
  const std::int64_t last = quantile(1 - tail);
  std::vector<LiftCount> counts;
  for (std::int64_t n = first; n <= last; n += (last - first) / most + 1) counts.push_back(at(n));
  return counts;
}

}  // namespace railrisk
