#include "railrisk/models/rates/sampler.h"

#include <algorithm>
#include <array>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <cmath>
#include <mutex>
#include <random>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

// Boost's distributions, unlike the standard library's, give the same numbers with every compiler.
using Engine = std::mt19937_64;

enum class Stream { Chain, Unit };

Engine engine_for(int seed, Stream stream, std::size_t index) {
  std::seed_seq words{seed, static_cast<int>(stream), static_cast<int>(index)};
  return Engine(words);
}

class Chain {
 public:
  /// Chains start far apart, so that R-hat can tell whether they have met.
  Chain(const PoissonGamma& model, int seed, std::size_t index)
      : model_(model),
        engine_(engine_for(seed, Stream::Chain, index)),
        at_{2 * normal_(engine_), std::log(model.pooled_rate()) + 2 * normal_(engine_)},
        alpha_part_(model.alpha_part(at_.log_alpha)),
        joint_part_(model.joint_part(at_)) {}

  RateHyperparameters at() const { return at_; }

  /// Whether the proposals for log α and for log μ were accepted.
  std::array<bool, 2> step() {
    const bool alpha = propose({at_.log_alpha + sizes_[0] * normal_(engine_), at_.log_mu});
    return {alpha, propose({at_.log_alpha, at_.log_mu + sizes_[1] * normal_(engine_)})};
  }

  /// Brings both acceptance rates towards 0.44, the best for steps in one dimension.
  void warm_up(int steps, const Feedback& feedback) {
    for (int i = 1; i <= steps; ++i) {
      feedback.throw_if_cancelled();
      const std::array<bool, 2> accepted = step();
      for (std::size_t k = 0; k < 2; ++k)
        sizes_[k] *= std::exp(((accepted[k] ? 1 : 0) - 0.44) / std::sqrt(i));
    }
  }

 private:
  bool propose(RateHyperparameters next) {
    if (std::abs(next.log_alpha) > 100) return false;  // The prior is nothing there, and α would overflow.
    const double alpha_part =
        next.log_alpha == at_.log_alpha ? alpha_part_ : model_.alpha_part(next.log_alpha);
    const double joint_part = model_.joint_part(next);
    const double gain = alpha_part + joint_part - alpha_part_ - joint_part_;
    if (!(std::log(boost::random::uniform_01<double>()(engine_)) < gain)) return false;
    at_ = next;
    alpha_part_ = alpha_part;
    joint_part_ = joint_part;
    return true;
  }

  const PoissonGamma& model_;
  Engine engine_;
  boost::random::normal_distribution<double> normal_;
  RateHyperparameters at_;
  double alpha_part_;
  double joint_part_;
  std::array<double, 2> sizes_{1, 1};
};

RateSample run_chains(const PoissonGamma& model, const RateOptions& options, Feedback& feedback) {
  const auto chains = static_cast<std::size_t>(options.chains);
  const std::size_t length = (options.draws + chains - 1) / chains;
  RateSample sample;
  const std::array parameters{&sample.log_alpha, &sample.log_mu};
  for (SampledParameter* parameter : parameters) parameter->draws.resize(chains * length);
  std::vector<std::array<int, 2>> accepted(chains);
  parallel_for(chains, feedback, [&](std::size_t index) {
    Chain chain(model, options.seed, index);
    chain.warm_up(options.warmup, feedback);
    for (std::size_t i = index * length; i < (index + 1) * length; ++i) {
      feedback.throw_if_cancelled();
      const std::array<bool, 2> moved = chain.step();
      for (std::size_t k = 0; k < 2; ++k) accepted[index][k] += moved[k] ? 1 : 0;
      sample.log_alpha.draws[i] = chain.at().log_alpha;
      sample.log_mu.draws[i] = chain.at().log_mu;
    }
  });
  for (std::size_t k = 0; k < 2; ++k) {
    for (const auto& of_chain : accepted)
      parameters[k]->acceptance += of_chain[k] / static_cast<double>(chains * length);
    parameters[k]->check = check_chains(parameters[k]->draws, options.chains);
  }
  return sample;
}

/// Reorders the values.
double quantile_of(std::vector<double>& values, double chance) {
  const auto place = values.begin() + std::lround(chance * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

CountChances shares_of(const std::vector<int>& counts) {
  const auto [least, most] = std::ranges::minmax(counts);
  CountChances shares{least, std::vector<double>(static_cast<std::size_t>(most - least) + 1)};
  for (const int count : counts) shares.chances[count - least] += 1;
  for (double& share : shares.chances) share /= static_cast<double>(counts.size());
  return shares;
}

}  // namespace

RateSample sample_rates(const PoissonGamma& model, const RateOptions& options, Feedback& feedback) {
  RateSample sample = run_chains(model, options, feedback);
  const std::size_t draws = sample.log_mu.draws.size();
  const double pooled_rate = model.pooled_rate();
  sample.estimates.resize(model.size());
  std::vector<std::pair<double, std::size_t>> highest(draws);  // Each draw's highest rate, and its unit.
  std::mutex highest_mutex;

  parallel_for(model.size(), feedback, [&](std::size_t unit) {
    const auto [observed, exposure] = model.unit(unit);
    Engine engine = engine_for(options.seed, Stream::Unit, unit);
    std::vector<double> rates(draws);
    std::vector<int> counts(draws);
    for (std::size_t i = 0; i < draws; ++i) {
      const ExpectedCount part =
          model.expected_count(unit, {sample.log_alpha.draws[i], sample.log_mu.draws[i]});
      const double mean =
          boost::random::gamma_distribution<double>(part.shape)(engine) * std::exp(part.log_scale);
      rates[i] = mean / exposure;
      if (mean > 0) counts[i] = boost::random::poisson_distribution<int>(std::min(mean, 1e9))(engine);
    }
    {
      const std::lock_guard lock(highest_mutex);
      for (std::size_t i = 0; i < draws; ++i) highest[i] = std::max(highest[i], {rates[i], unit});
    }
    const ChainCheck check = check_chains(rates, options.chains);
    const auto above = std::ranges::count_if(rates, [&](double rate) { return rate > pooled_rate; });
    sample.estimates[unit] = {.rate = check.mean,
                              .sd = check.sd,
                              .low = quantile_of(rates, (1 - options.interval) / 2),
                              .high = quantile_of(rates, (1 + options.interval) / 2),
                              .p_above_pooled = static_cast<double>(above) / static_cast<double>(draws),
                              .simulation_error = check.standard_error,
                              .predicted = describe_counts(shares_of(counts), observed, options, true)};
  });
  for (const auto& draw : highest) sample.estimates[draw.second].p_worst += 1;
  for (RateEstimate& estimate : sample.estimates) estimate.p_worst /= static_cast<double>(draws);
  return sample;
}

}  // namespace railrisk
