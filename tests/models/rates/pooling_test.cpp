#include "railrisk/models/rates/pooling.h"

#include <gmock/gmock.h>

#include <random>

namespace railrisk {

namespace {

TEST(Pooling, OneGroupGivesTheConjugatePosterior) {
  // Gamma(2 + 8, 2 + 3). Chi-square with 20 degrees of freedom has the quantiles 10.851 and 31.410.
  const Pooled fit = pool_counts({{5, 1, {0}}, {3, 2, {0}}}, 2, Feedback());
  EXPECT_NEAR(fit.overall.factor, 2, 1e-9);
  EXPECT_NEAR(fit.cells[1].low, 1.0851, 0.03);
  EXPECT_NEAR(fit.cells[1].high, 3.1410, 0.06);
  EXPECT_NEAR(fit.total.mean, 6, 1e-9);
  EXPECT_TRUE(fit.groupings[0].groups.empty());
}

TEST(Pooling, ARecordOfZerosLowersTheRateButNotToZero) {
  const Pooled fit = pool_counts({{0, 0.3, {0}}, {0, 0.2, {1}}}, 2.5, Feedback());
  EXPECT_THAT(fit.overall.factor, testing::AllOf(testing::Gt(0.6), testing::Lt(0.95)));
  EXPECT_GT(fit.cells[0].low, 0);
  EXPECT_GT(fit.cells[0].high, 1);
}

TEST(Pooling, GroupsThatDoNotDifferKeepFactorsOfOne) {
  std::vector<PoolCell> cells;
  cells.reserve(40);
  for (int i = 0; i < 40; ++i) cells.push_back({i % 2 == 0 ? 30 : 10, 20, {i % 2, i / 2}});
  const Pooled fit = pool_counts(cells, 2.5, Feedback());
  EXPECT_NEAR(fit.cells[0].mean, 1.5, 0.03);
  EXPECT_NEAR(fit.cells[1].mean, 0.5, 0.03);
  EXPECT_GT(fit.groupings[1].k, 50);
  EXPECT_EQ(fit.groupings[0].groups[0].seen, 600);
  EXPECT_EQ(fit.overall.expected, 800);
  EXPECT_NEAR(fit.groupings[0].groups[0].factor, 1.5, 0.03);
}

TEST(Pooling, IntervalsCoverKnownRatesNineTimesInTen) {
  std::mt19937 engine(7);
  const auto factors = [&](std::size_t count, double k) {
    std::vector<double> drawn(count);
    for (double& factor : drawn) factor = std::gamma_distribution(k, 1 / k)(engine);
    return drawn;
  };
  double covered = 0;
  double all = 0;
  for (const double expected : {0.1, 0.3, 1.0, 3.0}) {
    const std::vector<double> zones = factors(6, 12);
    const std::vector<double> lines = factors(40, 7);
    const std::vector<double> stretches = factors(400, 1.4);
    std::vector<PoolCell> cells;
    std::vector<double> truth;
    for (int i = 0; i < 400; ++i) {
      truth.push_back(zones[i / 70] * lines[i / 10] * stretches[i]);
      cells.push_back(
          {std::poisson_distribution(expected * truth.back())(engine), expected, {i / 70, i / 10, i}});
    }
    const Pooled fit = pool_counts(cells, 2.5, Feedback());
    for (std::size_t i = 0; i < truth.size(); ++i, ++all)
      covered += fit.cells[i].low <= truth[i] && truth[i] <= fit.cells[i].high ? 1 : 0;
  }
  EXPECT_NEAR(covered / all, 0.9, 0.05);
}

TEST(RankingSkill, TiesShareTheirEvents) {
  // One event beats 95 % of the length and ties with 5 %; the other ties with 95 %.
  const RankingSkill skill = ranking_skill({{2, 5, 1}, {1, 45, 1}, {1, 50, 0}});
  EXPECT_DOUBLE_EQ(skill.auc, (0.975 + 0.475) / 2);
  EXPECT_DOUBLE_EQ(skill.in_top_tenth, (1 + 5 / 95.0) / 2);
}

}  // namespace

}  // namespace railrisk
