#include <gtest/gtest.h>

#include <cmath>

#include "railrisk/models/braking/braking_fit.h"

namespace railrisk {

namespace {

using Formula = BrakingFormula;

double metres(const BrakingModel& model, double kmh, double gradient = 0) {
  return braking_distance_m(model, Speed::from_kmh(kmh), gradient).value_or(-1);
}

TEST(Braking, MeetsTheThesisValues) {
  EXPECT_NEAR(metres({}, 53.3), 104.06, 0.005);
  EXPECT_NEAR(metres({}, 45), 74.17, 0.005);
  EXPECT_NEAR(metres({.formula = Formula::Minden}, 53.3), 104.78, 0.005);
}

TEST(Braking, EachFormulaMatchesAHandCalculationOnADescent) {
  EXPECT_NEAR(metres({.braked_percent = 100}, 100, -10), 1000 / 0.98575, 1e-6);
  EXPECT_NEAR(metres({.formula = Formula::PedeluqDiesel}, 100, -10), 386 / 0.9, 1e-6);
  EXPECT_NEAR(metres({.formula = Formula::Minden, .braked_percent = 100, .psi = 1}, 100, -10), 38500 / 57.1,
              1e-6);
  EXPECT_NEAR(metres({.formula = Formula::MindenFreight, .braked_percent = 69, .psi = 1}, 100, -10),
              38500 / 30.8, 1e-6);
  EXPECT_NEAR(metres({.formula = Formula::Maison, .braked_percent = 80}, 50, -10), 10600 / 74.5, 1e-6);
  EXPECT_NEAR(metres({.formula = Formula::Maison, .braked_percent = 100}, 50, -25), 10600 / 66.2, 1e-6);
  EXPECT_NEAR(metres({.formula = Formula::Belgian, .braked_percent = 100}, 100, -10), 42400 / 66.875, 1e-6);
  EXPECT_NEAR(metres({.formula = Formula::Italian}, 100, -10), 10000 / 27.94, 1e-6);
  EXPECT_NEAR(metres({.formula = Formula::Motion}, 72, -10), 1.08 * 400 / (2 * 9.81 * 0.112), 1e-6);
}

TEST(Braking, BochetsFrictionMatchesItsClosedForm) {
  const BrakingModel model{.formula = Formula::Motion,
                           .friction_model = FrictionModel::Bochet,
                           .friction = 0.22,
                           .rotating_mass = 0,
                           .resistance_permille = 0};
  EXPECT_NEAR(metres(model, 72), (200 + 0.01 * 8000) / (9.81 * 0.22), 1e-6);
  // From 20 to 10 m/s takes (150 + 70) / (g f).
  EXPECT_NEAR(impact_speed(model, Speed::from_kmh(72), 60 + 220 / (9.81 * 0.22)).mps(), 10, 1e-6);
}

TEST(Braking, FrictionModelsFollowTable37) {
  const std::vector<double> at_10_mps{
      0.12, 0.12 / 1.3, 0.3 / 3.3, 0.12 / 1.5, 0.15 + 0.45 / 13, 0.408 / 2.1, 0.03 / 10.2 + 0.075, 0.1};
  for (std::size_t i = 0; i < friction_model_words().size(); ++i) {
    EXPECT_NEAR(wheel_rail_friction({.friction_model = static_cast<FrictionModel>(i), .friction_decay = 0.05},
                                    Speed::from_mps(10)),
                at_10_mps.at(i), 1e-12);
  }
}

TEST(Braking, DistanceGrowsWithSpeedAndDescentInEveryFormula) {
  for (std::size_t i = 0; i < braking_formula_words().size(); ++i) {
    const BrakingModel model{.formula = static_cast<Formula>(i)};
    for (int kmh = 5; kmh < 200; kmh += 5) {
      EXPECT_LT(metres(model, kmh), metres(model, kmh + 5)) << i << " at " << kmh;
      EXPECT_LT(metres(model, kmh, 20), metres(model, kmh)) << i;
      EXPECT_LT(metres(model, kmh), metres(model, kmh, -20)) << i;
    }
  }
}

TEST(Braking, ImpactAndSafeSpeed) {
  EXPECT_NEAR(impact_speed({}, Speed::from_kmh(50), 75).kmh(), 39.874, 0.0005);
  EXPECT_NEAR(impact_speed({}, Speed::from_kmh(45), 37.5).kmh(), 45, 1e-6);
  EXPECT_EQ(impact_speed({}, Speed::from_kmh(20), 37.5).kmh(), 0);
  // The root of v / 1.2 + v^2 / 27.30125 = 37.5.
  EXPECT_NEAR(highest_safe_speed({}, 37.5).kmh(), 22.583, 0.001);
  EXPECT_EQ(highest_safe_speed({}, 0).kmh(), 0);
}

TEST(Braking, WeakBrakesOnASteepDescentNeverStop) {
  const BrakingModel weak{.braked_percent = 50};
  EXPECT_FALSE(stopping_distance_m(weak, Speed::from_kmh(30), -40));
  EXPECT_EQ(impact_speed(weak, Speed::from_kmh(30), 500, -40), Speed::from_kmh(30));
  EXPECT_EQ(highest_safe_speed(weak, 500, -40).kmh(), 0);
}

TEST(Braking, WarnsOutsideAFormulasRange) {
  const auto warns = [](const BrakingModel& model, double kmh) {
    return !braking_range_warning(model, Speed::from_kmh(kmh)).empty();
  };
  EXPECT_FALSE(warns({}, 70));
  EXPECT_TRUE(warns({}, 71));
  EXPECT_TRUE(warns({.braked_percent = 120}, 50));
  EXPECT_FALSE(warns({.braked_percent = 120}, 140));
  EXPECT_TRUE(warns({.formula = Formula::Maison}, 70));
  EXPECT_TRUE(warns({.formula = Formula::Belgian}, 20));
}

TEST(Braking, TheFitToTable426MatchesItsClosedForm) {
  const std::vector<BrakingTest> tests{{Speed::from_kmh(53.8), 110.7},
                                       {Speed::from_kmh(53.3), 101.3},
                                       {Speed::from_kmh(52.4), 97.4},
                                       {Speed::from_kmh(53.9), 99.6}};
  // On the level the distance is c v^2, which is linear in c.
  double cross = 0;
  double squares = 0;
  for (const BrakingTest& test : tests) {
    cross += test.distance_m * std::pow(test.speed.kmh(), 2);
    squares += std::pow(test.speed.kmh(), 4);
  }
  const BrakingFit fit = fit_braking({}, fittable_coefficients({}).front(), tests).value_or(BrakingFit{});
  EXPECT_NEAR(fit.model.braked_percent, 100 * (0.1 * squares / cross - 0.127) / 1.09375, 1e-3);
  EXPECT_NEAR(fit.worst_overrun_m, 110.7 - 53.8 * 53.8 * cross / squares, 1e-3);
}

TEST(Braking, EveryCoefficientIsRecoveredFromItsOwnDistances) {
  for (std::size_t i = 0; i < braking_formula_words().size(); ++i) {
    const BrakingModel start{.formula = static_cast<Formula>(i)};
    for (const BrakingCoefficient& coefficient : fittable_coefficients(start)) {
      BrakingModel truth = start;
      truth.*coefficient.member *= 0.7;
      const std::vector<BrakingTest> tests{{Speed::from_kmh(45), metres(truth, 45, -20), -20},
                                           {Speed::from_kmh(65), metres(truth, 65)}};
      const BrakingModel found = fit_braking(start, coefficient, tests).value_or(BrakingFit{}).model;
      EXPECT_NEAR((found.*coefficient.member) / (truth.*coefficient.member), 1, 1e-5)
          << i << coefficient.name;
    }
  }
}

TEST(Braking, ImpossibleTestsHaveNoFit) {
  const std::vector<BrakingTest> tests{{Speed::from_kmh(100), 2}};
  EXPECT_FALSE(fit_braking({}, fittable_coefficients({}).front(), tests));
}

}  // namespace

}  // namespace railrisk
