#include "railrisk/models/regression/count_regression.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>
#include <sstream>

#include "railrisk/base/parallel.h"
#include "railrisk/models/crossing/forecast.h"
#include "railrisk/models/regression/sparse_system.h"
#include "support/files.h"

namespace railrisk {

namespace {

const Feedback no_feedback;
constexpr SpreadPriors no_priors{.group_weight = 0, .theta_weight = 0};

/// reference.R wrote the file, and prints the values that R finds in it.
CountData counts_from_r() {
  std::string text = read_bytes(project_file("tests/models/regression/counts.csv"));
  std::ranges::replace(text, ',', ' ');
  std::istringstream rows(text.substr(text.find('\n')));
  CountData data{.term_sds = {1000, 1000, 1000}, .groups = {{}, {}}};
  double x = 0;
  double gated = 0;
  double years = 0;
  double seen = 0;
  for (int line = 0, county = 0; rows >> x >> gated >> years >> line >> county >> seen;) {
    data.terms.insert(data.terms.end(), {1, x, gated});
    data.years.push_back(years);
    data.prior_rate.push_back(0.2);
    data.seen.push_back(seen);
    data.groups[0].push_back(line);
    data.groups[1].push_back(county);
  }
  return data;
}

// R gives the mode and we give the mean, so they differ by a small part of the standard errors, of 0.05 and
// more.
TEST(CountRegression, WithoutGroupsItAgreesWithMass) {
  CountData data = counts_from_r();
  data.groups.clear();
  const CountFit fit = fit_counts(data, no_feedback, no_priors);
  EXPECT_NEAR(fit.coefficients[0].mean, 0.41414, 0.005);
  EXPECT_NEAR(fit.coefficients[1].mean, 0.47833, 0.005);
  EXPECT_NEAR(fit.coefficients[2].mean, -0.81466, 0.005);
  EXPECT_NEAR(fit.theta, 0.65980, 0.01);
}

TEST(CountRegression, WithCrossedGroupsItAgreesWithGlmmTmb) {
  const CountFit fit = fit_counts(counts_from_r(), no_feedback, no_priors);
  EXPECT_NEAR(fit.coefficients[0].mean, 0.09219, 0.04);
  EXPECT_NEAR(fit.coefficients[1].mean, 0.47474, 0.015);
  EXPECT_NEAR(fit.coefficients[2].mean, -0.78921, 0.025);
  EXPECT_NEAR(std::sqrt(fit.coefficients[0].variance), 0.17726, 0.005);
  EXPECT_NEAR(std::sqrt(fit.coefficients[2].variance), 0.10548, 0.005);
  EXPECT_NEAR(fit.groupings[0].sd, 0.8553, 0.02);
  EXPECT_NEAR(fit.groupings[1].sd, 0.3518, 0.02);
  EXPECT_NEAR(fit.groupings[0].effects[0].mean, 0.9171, 0.03);
  EXPECT_NEAR(fit.theta, 1.966, 0.06);
}

struct SimulatedRecord {
  CountData data{.term_sds = {1, 0.3}, .groups = {{}, {}}};
  std::vector<double> rates;
};

/// About 0.1 accidents for each crossing, as in a real record of five years.
SimulatedRecord simulated_record(unsigned seed, int crossings) {
  std::mt19937 engine(seed);
  std::normal_distribution<> normal;
  std::vector<double> lines(crossings / 50);
  std::vector<double> counties(crossings / 40);
  for (double& effect : lines) effect = 0.6 * normal(engine);
  for (double& effect : counties) effect = 0.35 * normal(engine);
  SimulatedRecord record;
  for (int i = 0; i < crossings; ++i) {
    const double x = normal(engine);
    const int line = i / 50;
    const int county = (i / 40 + i % 3) % static_cast<int>(counties.size());
    const double prior = 0.012 * std::exp(0.7 * x);
    record.rates.push_back(prior * std::exp(0.2 * x + lines[line] + counties[county]) *
                           std::gamma_distribution<>(0.8, 1 / 0.8)(engine));
    record.data.seen.push_back(std::poisson_distribution<>(5 * record.rates.back())(engine));
    record.data.years.push_back(5);
    record.data.prior_rate.push_back(prior);
    record.data.terms.insert(record.data.terms.end(), {1, x});
    record.data.groups[0].push_back(line);
    record.data.groups[1].push_back(county);
  }
  return record;
}

TEST(CountRegression, IntervalsAndChancesHoldOnSimulatedRecords) {
  constexpr int records = 20;
  constexpr int crossings = 4000;
  double covered = 0;
  int totals_covered = 0;
  double likely_chances = 0;
  double likely_in_top = 0;
  for (unsigned seed = 1; seed <= records; ++seed) {
    const SimulatedRecord record = simulated_record(seed, crossings);
    const CountFit fit = fit_counts(record.data, no_feedback);
    std::vector<RatePosterior> ranked = fit.rates;
    std::ranges::sort(ranked, std::greater(), &RatePosterior::mean);
    const double limit = rate_exceeded_by(0.1, ranked);
    std::vector<double> true_rates = record.rates;
    std::ranges::sort(true_rates, std::greater());
    double total = 0;
    for (int i = 0; i < crossings; ++i) {
      const Estimate estimate = rate_estimate(fit.rates[i]);
      covered += estimate.low <= record.rates[i] && record.rates[i] <= estimate.high ? 1 : 0;
      total += record.rates[i];
      if (const double p = p_rate_above(fit.rates[i], limit); p > 0.3) {
        likely_chances += p;
        likely_in_top += record.rates[i] > true_rates[crossings / 10] ? 1 : 0;
      }
    }
    const Estimate estimate = total_forecast(fit.total, {});
    totals_covered += estimate.low <= total && total <= estimate.high ? 1 : 0;
  }
  RecordProperty("coverage", std::to_string(covered / records / crossings));
  EXPECT_NEAR(covered / records / crossings, 0.90, 0.05);
  EXPECT_GE(totals_covered, 15);
  EXPECT_NEAR(likely_in_top / likely_chances, 1, 0.08);
}

TEST(CountRegression, AnyNumberOfThreadsGivesTheSameRates) {
  const CountData data = simulated_record(1, 10000).data;
  std::vector<double> alone;
  with_threads(1, [&] { alone = fit_counts(data, no_feedback).group_rates; });
  EXPECT_EQ(fit_counts(data, no_feedback).group_rates, alone);
}

TEST(CountRegression, ARecordOfZerosLowersEveryRateButLeavesItAbove0) {
  CountData data = simulated_record(1, 2000).data;
  std::ranges::fill(data.seen, 0);
  const CountFit fit = fit_counts(data, no_feedback);
  for (std::size_t i = 0; i < fit.rates.size(); ++i) {
    ASSERT_GT(fit.rates[i].mean, 0);
    ASSERT_LT(fit.rates[i].mean, data.prior_rate[i] / 5);
  }
}

TEST(SparseSystem, TheInverseOfARingIsRightWhereItsFactorFillsIn) {
  // The circulant matrix (3, -1, 0, 0, -1) has the inverse (5, 2, 1, 1, 2) / 11.
  std::vector<SparseSystem::Entry> entries;
  std::vector<double> values;
  for (int i = 0; i < 5; ++i) {
    entries.insert(entries.end(), {{i, i}, {i, (i + 1) % 5}});
    values.insert(values.end(), {3, -1});
  }
  SparseSystem system(5, entries);
  system.factorise(values);
  const std::vector<double> inverse = system.inverse_at_entries();
  for (std::size_t i = 0; i < inverse.size(); ++i)
    EXPECT_NEAR(inverse[i], (i % 2 == 0 ? 5 : 2) / 11.0, 1e-12);
  EXPECT_NEAR(system.solve(std::vector<double>{1, 0, 0, 0, 0})[2], 1 / 11.0, 1e-12);
}

TEST(RateEstimate, AnExponentialRateHasItsKnownQuantiles) {
  const Estimate estimate = rate_estimate({.mean = 2, .shape = 1});
  EXPECT_NEAR(estimate.low, -2 * std::log(0.95), 1e-4);
  EXPECT_NEAR(estimate.high, -2 * std::log(0.05), 1e-3);
}

}  // namespace

}  // namespace railrisk
