#include <gmock/gmock.h>

#include <cmath>

#include "railrisk/base/parallel.h"
#include "railrisk/models/ballast/counts.h"
#include "railrisk/models/ballast/lift.h"
#include "railrisk/models/ballast/published.h"
#include "support/errors.h"

namespace railrisk {

namespace {

using testing::HasSubstr;

constexpr BallastProfile lowered{-0.04, 0};

TEST(Ballast, EveryCellOfTable4IsMet) {
  // Speed, then baseline and lowered for P1 to P4.
  constexpr std::array<std::array<double, 9>, 4> printed{{{250, 40, 1, 39, 1, 1, 1, 0, 1},
                                                          {300, 65, 2, 48, 1, 4, 1, 2, 1},
                                                          {350, 248, 23, 53, 1, 13, 1, 24, 1},
                                                          {400, 354, 44, 59, 2, 18, 41, 64, 14}}};
  for (const auto& row : printed) {
    for (std::size_t p = 0; p < 4; ++p) {
      EXPECT_EQ(ballast_per_train(Speed::from_kmh(row[0]), {}, 728, ballast_positions[p]), row[1 + 2 * p]);
      EXPECT_EQ(ballast_per_train(Speed::from_kmh(row[0]), lowered, 728, ballast_positions[p]),
                row[2 + 2 * p]);
    }
  }
}

TEST(Ballast, InterpolatesSpeedAndHeightAndScalesByLength) {
  EXPECT_NEAR(*ballast_per_train(Speed::from_kmh(325), {-0.02}, 1456), (65 + 248 + 2 + 23) / 2.0, 1e-9);
}

TEST(Ballast, DoesNotExtrapolateButForgivesAChangeOfUnits) {
  EXPECT_FALSE(ballast_per_train(Speed::from_kmh(249), {}, 728));
  EXPECT_FALSE(ballast_per_train(Speed::from_kmh(401), {}, 728));
  EXPECT_FALSE(ballast_per_train(Speed::from_kmh(300), {0.01}, 728));
  EXPECT_FALSE(ballast_per_train(Speed::from_kmh(300), {-0.05}, 728));
  EXPECT_FALSE(worst_ballast(Speed::from_kmh(300), {0, 0.2}, 728));
  EXPECT_EQ(ballast_per_train(Speed::from_mph(155.34279), {}, 728), 40);
}

TEST(Ballast, AHighShoulderIsWorseThanALoweredBed) {
  EXPECT_EQ(worst_ballast(Speed::from_kmh(400), {}, 728)->position, BallastPosition::Centre);
  const auto worst = worst_ballast(Speed::from_kmh(400), {-0.04, 0.15}, 728);
  EXPECT_EQ(worst->position, BallastPosition::Shoulder);
  EXPECT_EQ(worst->per_train, 64);
}

BallastVariable normal(double mean, double sd) { return {"normal", {mean, sd}}; }

/// The net force has a mean of -1 N and a standard deviation of 0.5 N.
BallastLoading two_sigma() {
  return {BallastForces{normal(2, 0.2), normal(0.8, 0.4), normal(0.4, 0.2), normal(0.2, 0.1)}};
}

void expect_simulation_covers(const BallastLoading& loading, double probability) {
  constexpr std::int64_t trials = 100'000;
  Feedback silent;
  const LiftEstimate estimate = estimate_lift(simulate_lifts(loading, trials, 1, silent), trials, 0.999);
  EXPECT_LE(estimate.low, probability);
  EXPECT_GE(estimate.high, probability);
  EXPECT_LT(estimate.high - estimate.low, 0.011);
}

TEST(Ballast, MonteCarloAgreesWithTheClosedForm) {
  EXPECT_NEAR(*exact_lift_probability(two_sigma()), 0.02275013, 1e-8);
  expect_simulation_covers(two_sigma(), 0.02275013);
}

TEST(Ballast, InterlockFollowsTheWeightThatWasDrawn) {
  // Mean 2 × 0.5 - 1.5 × 1 and standard deviation √(0.4² + 0.3²): Φ(-1).
  const BallastLoading loading{BallastForces{normal(1, 0.2), normal(0.5, 0.2), normal(0, 0)}, 0.5, 2};
  EXPECT_NEAR(*exact_lift_probability(loading), 0.15865525, 1e-8);
  expect_simulation_covers(loading, 0.15865525);
}

TEST(Ballast, Equation8LiftsTheSmallParticles) {
  // A cube lifts if its side is under 0.5 × 800 / (0.6 × 9.80665 × 2700) m = 25.178 mm.
  BallastParticle particle{{"uniform", {20, 60}},
                           BallastVariable(2700),
                           BallastVariable(0.5),
                           BallastVariable(800),
                           BallastVariable(0.5)};
  expect_simulation_covers({particle}, 5.178 / 40);
  EXPECT_FALSE(exact_lift_probability({particle}));
  EXPECT_FALSE(lifts_without_wind({particle}));
  particle.acceleration_g = BallastVariable(1.4);
  EXPECT_TRUE(lifts_without_wind({particle}));
}

TEST(Ballast, EachDistributionHasItsTailAndMean) {
  const auto check = [](const BallastVariable& wind, double above_2, double mean) {
    expect_simulation_covers({BallastForces{BallastVariable(2), wind, BallastVariable(0)}, 0}, above_2);
    EXPECT_NEAR(wind.mean(), mean, 1e-6);
  };
  check({"triangular", {0, 1, 3}}, 1 / 6.0, 4 / 3.0);
  check({"weibull", {2, 2}}, std::exp(-1), 1.7724539);
  check({"cumulative", {0, 0, 1, 60, 3, 100}}, 0.2, 1.1);
  // Its logarithm has a variance of ln 2, so 2 lies √(ln 2) / 2 standard deviations above the median.
  check({"lognormal", {2, 2}}, 0.33860, 2);
}

TEST(Ballast, TheSeedDecidesAndTheThreadsDoNot) {
  const auto lifts = [](int threads, std::uint32_t seed) {
    Feedback silent;
    std::int64_t count = 0;
    with_threads(threads, [&] { count = simulate_lifts(two_sigma(), 140'000, seed, silent); });
    return count;
  };
  EXPECT_EQ(lifts(1, 7), lifts(3, 7));
  EXPECT_NE(lifts(1, 7), lifts(1, 8));
}

TEST(Ballast, NoLiftStillHasAnUpperBound) {
  const LiftEstimate estimate = estimate_lift(0, 1000, 0.95);
  EXPECT_EQ(estimate.low, 0);
  EXPECT_NEAR(estimate.high, 1 - std::pow(0.025, 0.001), 1e-12);
  EXPECT_EQ(estimate_lift(1000, 1000, 0.95).high, 1);
}

TEST(Ballast, CountsAreBinomial) {
  const LiftCounts counts(4, 0.5);
  EXPECT_NEAR(counts.at(2).probability, 6 / 16.0, 1e-12);
  EXPECT_NEAR(counts.at(3).at_least, 5 / 16.0, 1e-12);
  EXPECT_EQ(counts.quantile(0.9), 3);
  EXPECT_EQ(counts.likely(100).size(), 5U);
  EXPECT_EQ(LiftCounts(9, 0).quantile(0.95), 0);
  EXPECT_EQ(LiftCounts(9, 1).quantile(0.05), 9);
}

TEST(Ballast, AWrongDistributionIsExplained) {
  EXPECT_THAT(error_of([] { return BallastVariable("gauss", {1, 2}); }), HasSubstr("Use normal, lognormal"));
  EXPECT_THAT(error_of([] { return normal(1, -2); }), HasSubstr("standard deviation of 0 or more"));
  EXPECT_THAT(error_of([] {
                return BallastVariable("cumulative", {20, 0, 60, 1});
              }),
              HasSubstr("from 0 to 100"));
}

}  // namespace

}  // namespace railrisk
