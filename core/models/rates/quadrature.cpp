#include "railrisk/models/rates/quadrature.h"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

/// Together, lighter nodes move no probability by more than about 1e-5.
constexpr double negligible_weight = 2e-7;

/// Adds one negative binomial, outwards from its mean for as long as its terms count.
void add_counts(CountChances& counts, double weight, ExpectedCount part) {
  constexpr double smallest = 1e-15;
  const double scale = std::exp(part.log_scale);
  const double p = scale / (1 + scale);
  const int last = counts.first + static_cast<int>(counts.chances.size()) - 1;
  const int start = static_cast<int>(std::clamp<double>(part.shape * scale, counts.first, last));
  const double at_start = weight * std::exp(log_negative_binomial(start, part));
  double term = at_start;
  for (int count = start; count <= last && term > smallest; ++count) {
    counts.chances[count - counts.first] += term;
    term *= p * (part.shape + count) / (count + 1);
  }
  term = at_start;
  for (int count = start - 1; count >= counts.first && term > smallest; --count) {
    term *= (count + 1) / (p * (part.shape + count));
    counts.chances[count - counts.first] += term;
  }
}

/// The posterior of a unit's exposure × rate.
class GammaMixture {
 public:
  GammaMixture(const PoissonGamma& model, const HyperGrid& grid, std::size_t unit) {
    for (const HyperNode& node : grid.nodes) {
      const ExpectedCount part = model.expected_count(unit, node.at);
      parts_.push_back({node.weight, part.shape, part.log_scale, std::exp(part.log_scale)});
      mean_ += node.weight * part.shape * parts_.back().scale;
    }
    for (const Part& part : parts_) {
      const double mean = part.shape * part.scale;
      variance_ += part.weight * (mean * part.scale + (mean - mean_) * (mean - mean_));
    }
  }

  double mean() const { return mean_; }
  double sd() const { return std::sqrt(variance_); }

  double below(double x) const {
    double sum = 0;
    for (const Part& part : parts_) sum += part.weight * gamma_below(part.shape, x / part.scale);
    return std::min(sum, 1.0);
  }

  double quantile(double chance) const {
    // In logarithms and log odds the distribution is nearly straight, so few steps are needed.
    const auto log_odds = [](double p) { return std::log((p + 1e-300) / (1 - p + 1e-16)); };
    const auto excess = [&](double log_x) { return log_odds(below(std::exp(log_x))) - log_odds(chance); };
    const double spread = std::sqrt(std::log1p(variance_ / (mean_ * mean_)));
    double near = std::log(mean_) + spread * log_odds(chance) / 2;
    double near_excess = excess(near);
    double step = (near_excess > 0 ? -spread : spread) / 2;
    double far_excess = excess(near + step);
    while (near_excess * far_excess > 0) {
      if (near < -700) return 0;
      near += step;
      near_excess = far_excess;
      step *= 2;
      far_excess = excess(near + step);
    }
    if (step < 0) std::swap(near_excess, far_excess);
    std::uintmax_t most_steps = 100;
    const auto [from, to] = boost::math::tools::toms748_solve(
        excess, std::min(near, near + step), std::max(near, near + step), near_excess, far_excess,
        [&](double a, double b) { return b - a < 1e-4 * std::min(spread, 1.0); }, most_steps);
    const double x = std::exp((from + to) / 2);
    return x < 1e-300 ? 0 : x;
  }

  CountChances new_counts() const {
    const double reach = 15 * std::sqrt(mean_ + variance_) + 40;
    CountChances counts{.first = static_cast<int>(std::max(0.0, mean_ - reach))};
    counts.chances.resize(static_cast<std::size_t>(mean_ + reach - counts.first));
    for (const Part& part : parts_) add_counts(counts, part.weight, {part.shape, part.log_scale});
    double total = 0;
    for (const double chance : counts.chances) total += chance;
    for (double& chance : counts.chances) chance /= total;
    return counts;
  }

 private:
  struct Part {
    double weight;
    double shape;
    double log_scale;
    double scale;
  };
  std::vector<Part> parts_;
  double mean_ = 0;
  double variance_ = 0;
};

}  // namespace

CountChances predict_counts(const PoissonGamma& model, const HyperGrid& grid, std::size_t unit) {
  return GammaMixture(model, grid, unit).new_counts();
}

std::vector<RateEstimate> integrate_predictions(const PoissonGamma& model, const HyperGrid& grid,
                                                const RateOptions& options, Feedback& feedback) {
  std::vector<RateEstimate> estimates(model.size());
  parallel_for(model.size(), feedback, [&](std::size_t i) {
    const auto [count, exposure] = model.unit(i);
    const GammaMixture mixture(model, grid, i);
    estimates[i] = {.rate = mixture.mean() / exposure,
                    .sd = mixture.sd() / exposure,
                    .predicted = describe_counts(mixture.new_counts(), count, options, false)};
  });
  return estimates;
}

std::vector<RateEstimate> integrate_rates(const PoissonGamma& model, const HyperGrid& grid,
                                          const RateOptions& options, Feedback& feedback) {
  const HyperGrid heavy = grid.heavier_than(negligible_weight);
  const std::vector<double> worst = chances_of_worst(model, heavy, feedback);
  const double pooled_rate = model.pooled_rate();
  std::vector<RateEstimate> estimates = integrate_predictions(model, grid, options, feedback);
  parallel_for(model.size(), feedback, [&](std::size_t i) {
    const double exposure = model.unit(i).exposure;
    const GammaMixture mixture(model, heavy, i);
    estimates[i].low = mixture.quantile((1 - options.interval) / 2) / exposure;
    estimates[i].high = mixture.quantile((1 + options.interval) / 2) / exposure;
    estimates[i].p_above_pooled = 1 - mixture.below(pooled_rate * exposure);
    estimates[i].p_worst = worst[i];
  });
  return estimates;
}

}  // namespace railrisk
