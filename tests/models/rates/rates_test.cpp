// Values marked SciPy come from a plain dense grid over (log α, log μ) in NumPy and SciPy 1.10, with each
// unit left out by fitting anew, and p_worst from two million draws.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "railrisk/base/parallel.h"
#include "railrisk/models/rates/quadrature.h"
#include "railrisk/models/rates/sampler.h"
#include "support/errors.h"

namespace railrisk {

namespace {

using testing::HasSubstr;

/// Table 4 of Dindar, Kaewunruen and An under the pairing R1, with derailments counted from FRA's Form 54.
PoissonGamma zone_4a() {
  return {{{0, 701.0 * 66},
           {1, 320.0 * 319},
           {0, 438.0 * 145},
           {2, 3730.0 * 117},
           {5, 11549.0 * 1272},
           {2, 5356.0 * 989},
           {25, 50510.0 * 2914},
           {7, 20668.0 * 1526},
           {4, 5144.0 * 620},
           {22, 35543.0 * 1703},
           {2, 5037.0 * 590},
           {5, 1294.0 * 645},
           {2, 40.0 * 190},
           {2, 4151.0 * 288},
           {5, 1747.0 * 627},
           {9, 17143.0 * 1243},
           {11, 17489.0 * 1301},
           {4, 9907.0 * 464}},
          albert_z0};
}
constexpr std::size_t arkansas = 0, illinois = 4, kansas = 6, new_jersey = 11, new_york = 12;

std::vector<RateEstimate> integrate(const PoissonGamma& model) {
  Feedback silent;
  return integrate_rates(model, hyper_grid(model, silent), {}, silent);
}

std::vector<double> left_out(const PoissonGamma& model) {
  Feedback silent;
  return leave_one_out(model, hyper_grid(model, silent), silent).value();
}

#define EXPECT_WITHIN(value, expected, share) EXPECT_NEAR(value, expected, (share) * (expected))

TEST(Rates, Zone4AMeetsAnIndependentIntegration) {
  const RateHyperparameters mean = hyper_grid(zone_4a(), Feedback()).mean();
  EXPECT_NEAR(mean.log_alpha, -0.14621, 1e-4);  // SciPy, as are all but those marked.
  EXPECT_NEAR(mean.log_mu, -13.28002, 1e-4);
  const std::vector<RateEstimate> rates = integrate(zone_4a());
  struct Expected {
    std::size_t unit;
    double rate, low, high, p_worst, p_above;
  };
  for (const Expected& expected : {Expected{arkansas, 1.6402e-6, 1.0749e-8, 7.52598e-6, 0.0273, 0.75369},
                                   {illinois, 3.87051e-7, 1.39391e-7, 7.5653e-7, 0, 0.56782},
                                   {kansas, 1.75518e-7, 1.14448e-7, 2.49395e-7, 0, 0.00006},
                                   {new_jersey, 4.25826e-6, 1.34482e-6, 9.17519e-6, 0.2110, 0.99997},
                                   {new_york, 7.18047e-6, 8.20554e-7, 2.87277e-5, 0.4347, 0.99777}}) {
    const RateEstimate& rate = rates[expected.unit];
    EXPECT_WITHIN(rate.rate, expected.rate, 1e-4);
    EXPECT_WITHIN(rate.low, expected.low, 1e-3);
    EXPECT_WITHIN(rate.high, expected.high, 1e-3);
    EXPECT_NEAR(rate.p_worst, expected.p_worst, 0.0015);
    EXPECT_NEAR(rate.p_above_pooled, expected.p_above, 1e-4);
  }
  EXPECT_WITHIN(rates[new_york].predicted.mean, 0.0546, 0.002);
  EXPECT_WITHIN(rates[new_york].predicted.sd, 0.2435, 0.002);
  EXPECT_WITHIN(rates[new_york].predicted.p_observed, 0.00276, 0.002);
}

TEST(Rates, KansasMeetsTable7OfThePaperWithinItsSimulationError) {
  const CountPrediction counts = integrate(zone_4a())[kansas].predicted;
  EXPECT_EQ(counts.lower_quartile, 21);
  EXPECT_EQ(counts.upper_quartile, 30);
  EXPECT_NEAR(counts.mean, 25.84, 0.07);
  EXPECT_NEAR(counts.sd, 7.176, 0.05);
  EXPECT_NEAR(counts.p_observed, 0.05686, 0.002);
  EXPECT_NEAR(counts.p_within_one, 0.16744, 0.004);
}

TEST(Rates, WilsonIntervalMeetsTable7OfThePaper) {
  const CountPrediction counts = describe_counts({24, {0.5, 0.05686, 0.44314}}, 25, {}, true);
  EXPECT_NEAR(counts.p_observed_low, 0.05486403, 1e-7);
  EXPECT_NEAR(counts.p_observed_high, 0.05892406, 1e-7);
  EXPECT_EQ(counts.min, 24);
  EXPECT_EQ(counts.max, 26);
}

TEST(Rates, LeavingOutEqualsFittingAnewEvenForAnOutlier) {
  const std::vector<double> scores = left_out(zone_4a());
  EXPECT_NEAR(scores[kansas], -5.63870, 1e-3);  // SciPy
  EXPECT_NEAR(scores[new_york], -9.09229, 1e-3);
  EXPECT_NEAR(left_out({{{2, 10}, {0, 4}, {5, 20}, {3, 30}}, albert_z0})[2], -3.11333, 1e-3);
}

TEST(Rates, ATrendWithExposureIsMeasured) {
  EXPECT_NEAR(zone_4a().trend_with_exposure(-0.14621), -4.866, 0.002);  // SciPy
  EXPECT_NEAR(PoissonGamma({{2, 1}, {20, 10}, {200, 100}}, albert_z0).trend_with_exposure(1), 0, 1e-4);
  EXPECT_EQ(PoissonGamma({{2, 3}, {20, 3}}, albert_z0).trend_with_exposure(1), 0);
}

TEST(Rates, FewUnitsHaveLongTailsThatAreFollowed) {
  const std::vector<RateEstimate> rates = integrate({{{2, 10}, {0, 4}, {5, 20}, {3, 30}}, albert_z0});
  EXPECT_WITHIN(rates[1].rate, 0.118455, 1e-3);  // SciPy
  EXPECT_WITHIN(rates[1].low, 0.000291965, 0.01);
  EXPECT_WITHIN(rates[1].high, 0.372138, 0.002);
  EXPECT_NEAR(rates[2].p_worst, 0.4987, 0.0015);
}

TEST(Rates, UnitsThatAreAlikeArePooled) {
  const std::vector<RateEstimate> rates =
      integrate({{{10, 1}, {21, 2}, {29, 3}, {41, 4}, {50, 5}}, albert_z0});
  EXPECT_WITHIN(rates[0].low, 6.48933, 0.002);  // SciPy
  EXPECT_WITHIN(rates[0].high, 14.3936, 0.002);
  EXPECT_NEAR(rates[0].p_worst, 0.2291, 0.0015);
}

// Whatever α is, a lone rate has the prior 1/rate, and so the posterior Gamma(count, exposure).
TEST(Rates, ASingleUnitHasItsExactPosterior) {
  const RateEstimate one = integrate({{{1, 4}}, albert_z0})[0];
  EXPECT_WITHIN(one.rate, 0.25, 1e-4);
  EXPECT_WITHIN(one.low, -std::log(0.975) / 4, 0.003);
  EXPECT_WITHIN(one.high, -std::log(0.025) / 4, 0.003);
  EXPECT_WITHIN(one.predicted.p_observed, 0.25, 1e-4);  // Geometric: 1/2, 1/4, ...
  EXPECT_EQ(one.p_worst, 1);
  const RateEstimate many = integrate({{{1'000'000, 1e-6}}, albert_z0})[0];
  EXPECT_WITHIN(many.rate, 1e12, 1e-6);
  EXPECT_WITHIN(many.high - many.rate, 1.96e9, 0.005);
  EXPECT_WITHIN(many.predicted.sd, std::sqrt(2e6), 1e-3);
}

TEST(Rates, TheUnitOfExposureChangesOnlyTheScale) {
  const std::vector<RateEstimate> small = integrate({{{3, 1e-30}, {0, 2e-30}, {9, 1e-29}}, albert_z0});
  const std::vector<RateEstimate> large = integrate({{{3, 1e30}, {0, 2e30}, {9, 1e31}}, albert_z0});
  for (std::size_t i = 0; i < small.size(); ++i) {
    EXPECT_WITHIN(small[i].rate / 1e60, large[i].rate, 1e-5);
    EXPECT_NEAR(small[i].p_worst, large[i].p_worst, 1e-4);
  }
}

TEST(Rates, WhatHasNoPosteriorIsRefused) {
  EXPECT_THAT(error_of([] { return PoissonGamma({{0, 1}, {0, 2}}, albert_z0); }), HasSubstr("count above 0"));
  EXPECT_THAT(error_of([] { return PoissonGamma({{1, 0}}, albert_z0); }), HasSubstr("exposure above 0"));
  EXPECT_THAT(error_of([] { return PoissonGamma({{-1, 1}, {2, 1}}, albert_z0); }), HasSubstr("0 or more"));
  Feedback silent;
  const PoissonGamma lone({{4, 1}, {0, 1}}, albert_z0);
  EXPECT_FALSE(leave_one_out(lone, hyper_grid(lone, silent), silent));
}

TEST(RateSampler, AgreesWithQuadratureWithinItsOwnError) {
  Feedback silent;
  const RateSample sample = sample_rates(zone_4a(), {.draws = 8000, .warmup = 500}, silent);
  EXPECT_NEAR(sample.log_alpha.check.mean, -0.14621, 4 * sample.log_alpha.check.standard_error);
  EXPECT_NEAR(sample.log_mu.check.mean, -13.28002, 4 * sample.log_mu.check.standard_error);
  EXPECT_NEAR(sample.log_mu.acceptance, 0.44, 0.1);
  EXPECT_LT(sample.log_mu.check.r_hat, 1.02);
  const std::vector<RateEstimate> exact = integrate(zone_4a());
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const RateEstimate& drawn = sample.estimates[i];
    EXPECT_NEAR(drawn.rate, exact[i].rate, 4 * *drawn.simulation_error) << i;
    EXPECT_LT(*drawn.simulation_error, 0.04 * exact[i].rate) << i;
    EXPECT_NEAR(drawn.p_worst, exact[i].p_worst, 0.03) << i;
    EXPECT_NEAR(drawn.predicted.p_observed, exact[i].predicted.p_observed, 0.02) << i;
  }
}

TEST(RateSampler, DependsOnTheSeedAndNotOnTheThreads) {
  const auto rate = [](int seed, int threads) {
    Feedback silent;
    RateEstimate result;
    with_threads(threads, [&] {
      result =
          sample_rates(zone_4a(), {.draws = 1000, .warmup = 50, .seed = seed}, silent).estimates[new_york];
    });
    return std::pair(result.rate, result.p_worst);
  };
  EXPECT_EQ(rate(7, 1), rate(7, 4));
  EXPECT_NE(rate(7, 1), rate(8, 1));
}

// A series that keeps a share r of its last value is worth (1 - r) / (1 + r) of its length.
TEST(ChainChecks, KnowTheWorthOfACorrelatedSeriesAndChainsThatHaveNotMet) {
  std::mt19937_64 engine(3);
  std::normal_distribution<double> normal;
  std::vector<double> draws(40'000);
  for (std::size_t i = 1; i < draws.size(); ++i) draws[i] = 0.6 * draws[i - 1] + 0.8 * normal(engine);
  EXPECT_WITHIN(check_chains(draws, 4).effective_size, 10'000, 0.15);
  EXPECT_NEAR(check_chains(draws, 4).r_hat, 1, 0.002);
  for (std::size_t i = 0; i < 20'000; ++i) draws[i] += 2;
  EXPECT_NEAR(check_chains(draws, 4).r_hat, std::sqrt(1 + 8.0 / 7), 0.03);
}

}  // namespace

}  // namespace railrisk
