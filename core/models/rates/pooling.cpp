#include "railrisk/models/rates/pooling.h"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <cmath>
#include <map>
#include <numeric>
#include <random>

#include "railrisk/models/rates/poisson_gamma.h"

namespace railrisk {

namespace {

/// k has Albert's prior with this median: groups differ by about half, until the counts say otherwise.
constexpr double median_k = 5;
constexpr double lowest_k = 0.2;
constexpr double highest_k = 1000;

/// The state of one grouping in the chain.
struct Level {
  std::size_t grouping = 0;
  std::vector<int> group_of_cell;
  std::vector<int> seen;
  std::vector<double> factors;
  std::vector<double> expected;
  std::vector<double> sum_of_means;
  double k = median_k;
  double sum_of_log_k = 0;

  /// With the factors integrated out, and as a density of log k.
  double log_posterior(double shape) const {
    double sum = std::log(shape) - 2 * std::log(shape + median_k);
    for (std::size_t g = 0; g < seen.size(); ++g) {
      sum += seen[g] == 0 ? -shape * std::log1p(expected[g] / shape)
                          : log_negative_binomial(seen[g], {shape, std::log(expected[g] / shape)});
    }
    return sum;
  }
};

class PoolingChain {
 public:
  PoolingChain(const std::vector<PoolCell>& cells, double overall_k) : cells_(cells), overall_k_(overall_k) {
    for (const PoolCell& cell : cells) {
      means_.push_back(cell.expected);
      seen_ += cell.seen;
    }
    for (std::size_t grouping = 0; grouping < cells.front().groups.size(); ++grouping) {
      Level level{.grouping = grouping};
      for (const PoolCell& cell : cells) level.group_of_cell.push_back(cell.groups[grouping]);
      const std::size_t count = std::ranges::max(level.group_of_cell) + 1;
      if (count < 2) continue;
      level.seen.resize(count);
      level.factors.resize(count, 1);
      level.sum_of_means.resize(count);
      for (const PoolCell& cell : cells) level.seen[cell.groups[grouping]] += cell.seen;
      levels_.push_back(std::move(level));
    }
    sums_.resize(cells.size() + 1);
  }

  void sweep(bool kept) {
    for (Level& level : levels_) update(level, kept);
    const double expected = std::reduce(means_.begin(), means_.end()) / overall_;
    const double drawn = draw(overall_k_ + seen_, overall_k_ + expected);
    for (double& mean : means_) mean *= drawn / overall_;
    overall_ = drawn;
    if (!kept) return;
    ++kept_;
    for (std::size_t i = 0; i < means_.size(); ++i) sums_[i].add(means_[i]);
    sums_.back().add(expected * drawn);
    sum_of_totals_ += expected * (overall_k_ + seen_) / (overall_k_ + expected);
  }

  Pooled result(double within_groups) const {
    Pooled pooled{.groupings = std::vector<Grouping>(cells_.front().groups.size()),
                  .total = gamma_estimate(sum_of_totals_ / kept_, sums_.back().shape(kept_))};
    std::vector<double> products(cells_.size(), 1);
    double expected = 0;
    for (const PoolCell& cell : cells_) expected += cell.expected;
    for (const Level& level : levels_) {
      // The counts fix only the product. Each grouping is scaled to leave the total as it is, so that the
      // overall factor alone says how the record compares with what was expected.
      double total = 0;
      for (std::size_t i = 0; i < cells_.size(); ++i)
        total += cells_[i].expected * products[i] * level.sum_of_means[level.group_of_cell[i]];
      Grouping& grouping = pooled.groupings[level.grouping];
      grouping.k = std::exp(level.sum_of_log_k / kept_);
      for (std::size_t g = 0; g < level.seen.size(); ++g)
        grouping.groups.push_back({level.seen[g], 0, level.sum_of_means[g] * expected / total});
      for (std::size_t i = 0; i < cells_.size(); ++i)
        products[i] *= grouping.groups[level.group_of_cell[i]].factor;
    }
    const double last_k = pooled.groupings.empty() ? 0 : pooled.groupings.back().k;
    const double unresolved = within_groups / (last_k > 0 ? last_k : median_k);
    pooled.overall = {seen_, expected, pooled.total.mean / expected};
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      pooled.cells.push_back(
          gamma_estimate(products[i] * pooled.overall.factor, 1 / (1 / sums_[i].shape(kept_) + unresolved)));
      for (const Level& level : levels_) {
        GroupFactor& group = pooled.groupings[level.grouping].groups[level.group_of_cell[i]];
        group.expected += cells_[i].expected * pooled.cells[i].mean / group.factor;
      }
    }
    return pooled;
  }

 private:
  struct Sums {
    double values = 0;
    double logs = 0;

    void add(double value) {
      values += value;
      logs += std::log(value);
    }
    double shape(int count) const { return gamma_shape_for(values / count, logs / count); }
  };

  /// Never 0, since the means are divided by it again.
  double draw(double shape, double rate) {
    return std::max(boost::random::gamma_distribution<>(shape)(engine_) / rate, 1e-12);
  }

  void update(Level& level, bool kept) {
    level.expected.assign(level.seen.size(), 0);
    for (std::size_t i = 0; i < means_.size(); ++i) {
      means_[i] /= level.factors[level.group_of_cell[i]];
      level.expected[level.group_of_cell[i]] += means_[i];
    }
    const double proposed = level.k * std::exp(0.8 * boost::random::normal_distribution<>()(engine_));
    if (proposed > lowest_k && proposed < highest_k &&
        std::log(boost::random::uniform_01<>()(engine_)) <
            level.log_posterior(proposed) - level.log_posterior(level.k))
      level.k = proposed;
    for (std::size_t g = 0; g < level.seen.size(); ++g) {
      const double shape = level.k + level.seen[g];
      const double rate = level.k + level.expected[g];
      level.factors[g] = draw(shape, rate);
      if (kept) level.sum_of_means[g] += shape / rate;
    }
    for (std::size_t i = 0; i < means_.size(); ++i) means_[i] *= level.factors[level.group_of_cell[i]];
    if (kept) level.sum_of_log_k += std::log(level.k);
  }

  const std::vector<PoolCell>& cells_;
  double overall_k_;
  std::mt19937_64 engine_{1};
  std::vector<Level> levels_;
  std::vector<double> means_;  ///< Of each cell's count, with the factors as they are now.
  double overall_ = 1;
  int seen_ = 0;
  int kept_ = 0;
  std::vector<Sums> sums_;  ///< For each cell, and last for the total.
  double sum_of_totals_ = 0;
};

}  // namespace

double gamma_shape_for(double mean, double mean_log) {
  const double s = std::max(std::log(mean) - mean_log, 1e-6);
  return (3 - s + std::sqrt((s - 3) * (s - 3) + 24 * s)) / (12 * s);
}

Estimate gamma_estimate(double mean, double shape) {
  constexpr boost::math::policies::policy<boost::math::policies::promote_double<false>> plain;
  return {mean, mean / shape * boost::math::gamma_p_inv(shape, 0.05, plain),
          mean / shape * boost::math::gamma_p_inv(shape, 0.95, plain)};
}

Pooled pool_counts(const std::vector<PoolCell>& cells, double overall_k, const Feedback& feedback,
                   double within_groups) {
  if (cells.empty()) return {};
  // Many cells need fewer sweeps: their counts hold the shared factors more firmly.
  const int sweeps = static_cast<int>(std::clamp<std::size_t>(15'000'000 / cells.size(), 500, 3000));
  PoolingChain chain(cells, overall_k);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    feedback.throw_if_cancelled();
    chain.sweep(sweep >= sweeps / 5);
  }
  return chain.result(within_groups);
}

RankingSkill ranking_skill(const std::vector<RankedExposure>& places) {
  // As floats, so that rounding does not rank equal places.
  std::map<float, RankedExposure, std::greater<>> by_score;
  RankedExposure all;
  for (const RankedExposure& place : places) {
    for (RankedExposure* sum : {&by_score[static_cast<float>(place.score)], &all}) {
      sum->exposure += place.exposure;
      sum->events += place.events;
    }
  }
  if (all.events == 0) return {};
  RankingSkill skill{0, 0};
  double above = 0;
  for (const auto& [score, equals] : by_score) {
    const double share = equals.exposure / all.exposure;
    skill.auc += equals.events / all.events * (1 - above - share / 2);
    skill.in_top_tenth += equals.events / all.events * std::clamp((0.1 - above) / share, 0.0, 1.0);
    above += share;
  }
  return skill;
}

}  // namespace railrisk
