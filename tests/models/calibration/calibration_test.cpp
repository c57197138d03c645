#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "railrisk/models/calibration/impact_factors.h"
#include "railrisk/models/calibration/trend.h"

namespace railrisk {

namespace {

/// A year's exposure is 1, from 2010.
RateTrend fitted(const std::vector<double>& counts, TrendFit method) {
  std::vector<ReferenceYear> record;
  record.reserve(counts.size());
  for (const double count : counts) record.push_back({2010.0 + static_cast<double>(record.size()), count, 1});
  return fit_trend(record, method).value_or(RateTrend{});
}

TEST(Calibration, BothFitsRecoverEquation42) {
  std::vector<ReferenceYear> record;
  for (int year = 1995; year <= 2018; ++year) {
    const double train_km = 3e8 + 1e6 * (year - 1995);
    record.push_back(
        {static_cast<double>(year), train_km * 2e-8 * std::exp(-0.054 * (year - 1995)), train_km});
  }
  for (const TrendFit method : {TrendFit::Poisson, TrendFit::LeastSquares}) {
    const RateTrend trend = fit_trend(record, method).value_or(RateTrend{});
    EXPECT_NEAR(trend.b, -0.054, 1e-10);
    EXPECT_NEAR(trend.at(2018), 5.7761e-9, 1e-13);
  }
}

// Table 4.3's fires. The expected values are from SciPy's minimiser and linregress.
TEST(Calibration, FitsMatchAnIndependentProgram) {
  const std::vector<double> fires{2, 0, 1, 2, 0, 2, 1, 3, 3, 4, 0};
  const RateTrend poisson = fitted(fires, TrendFit::Poisson);
  EXPECT_NEAR(poisson.a, 1.034911, 1e-5);
  EXPECT_NEAR(poisson.b, 0.084537, 1e-5);
  EXPECT_NEAR(poisson.b_error, 0.076158, 1e-5);
  const RateTrend squares = fitted(fires, TrendFit::LeastSquares);
  EXPECT_NEAR(squares.a, 1.287886, 1e-5);
  EXPECT_NEAR(squares.b, 0.090974, 1e-5);
  EXPECT_NEAR(squares.b_error, 0.054360, 1e-5);
  EXPECT_DOUBLE_EQ(fitted(fires, TrendFit::Mean).at(2030), 18.0 / 11);
}

TEST(Calibration, AThinRecordHasNoTrend) {
  EXPECT_FALSE(fit_trend(std::vector<ReferenceYear>{{2010, 3, 1}, {2011, 1, 1}}, TrendFit::Poisson));
  EXPECT_FALSE(
      fit_trend(std::vector<ReferenceYear>{{2010, 3, 1}, {2011, 0, 1}, {2012, 0, 1}}, TrendFit::Poisson));
}

TEST(Calibration, FactorsThatMeetAreMultiplied) {
  ImpactMatrix matrix;
  matrix.add({.hazard = "fire", .factor = 0.5});
  matrix.add({.site = "a", .target = "F_T3", .factor = 3});
  matrix.add({.on = ImpactOn::Severity, .factor = 0.1});
  EXPECT_EQ(matrix.factor(ImpactOn::Frequency, "a", "fire", "F_T3"), 1.5);
  EXPECT_EQ(matrix.factor(ImpactOn::Frequency, "b", "fire", "F_T3"), 0.5);
  EXPECT_EQ(matrix.factor(ImpactOn::Frequency, "a", "collision", "C_H3"), 1);
  EXPECT_EQ(matrix.factor(ImpactOn::Severity, "a", "fire", "F02"), 0.1);
}

}  // namespace

}  // namespace railrisk
