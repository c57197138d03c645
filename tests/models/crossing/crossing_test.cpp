#include <gmock/gmock.h>

#include <cmath>

#include "railrisk/models/crossing/risk.h"
#include "railrisk/models/crossing/upgrades.h"
#include "support/errors.h"

namespace railrisk {
namespace {

using testing::HasSubstr;

/// The expected values for this crossing were worked out from the published formulas in Python.
CrossingFactors example(Device device) {
  return {.device = device,
          .aadt = 1000,
          .trains = 12,
          .switching_trains = 2,
          .day_through_trains = 6,
          .max_speed = Speed::from_mph(50),
          .main_tracks = 2,
          .other_tracks = 1,
          .lanes = 4,
          .urban = true,
          .road_speed = Speed::from_mph(35),
          .truck_percent = 8};
}

double p_at(double road_mph, double train_mph, double trucks, const SpeedDistributions& speeds = {}) {
  return p_derailment(Speed::from_mph(road_mph), Speed::from_mph(train_mph), trucks, speeds);
}

TEST(UsdotFormula, EachDeviceHasItsOwnEquation) {
  EXPECT_NEAR(basic_accident_rate(example(Device::Passive)), 0.1101079541, 1e-9);
  EXPECT_NEAR(basic_accident_rate(example(Device::Lights)), 0.1148614600, 1e-9);
  EXPECT_NEAR(basic_accident_rate(example(Device::Gates)), 0.0558439177, 1e-9);
}

TEST(UsdotFormula, PavingCountsOnlyAtPassiveCrossings) {
  for (const Device device : {Device::Passive, Device::Lights, Device::Gates}) {
    CrossingFactors unpaved = example(device);
    unpaved.paved = false;
    EXPECT_NEAR(basic_accident_rate(unpaved) / basic_accident_rate(example(device)),
                device == Device::Passive ? std::exp(-0.5966) : 1, 1e-12);
  }
}

TEST(UsdotFormula, NoTrainsLeaveOnlyTheConstantAndTheSpeed) {
  const CrossingFactors idle{.aadt = 5000, .max_speed = Speed::from_mph(10)};
  EXPECT_NEAR(basic_accident_rate(idle), 0.0006938 * std::exp(0.077), 1e-12);
}

TEST(UsdotFormula, NoHistoryIsNotTheSameAsNoAccidents) {
  CrossingFactors crossing = example(Device::Passive);
  EXPECT_NEAR(crossing_risk(crossing, {}).accidents_per_year, 0.0560009055, 1e-9);
  crossing.history = {.accidents = 0, .years = 5};
  EXPECT_NEAR(crossing_risk(crossing, {}).accidents_per_year, 0.0311022874, 1e-9);
  crossing.history = {.accidents = 2, .years = 5};
  EXPECT_NEAR(crossing_risk(crossing, {}).accidents_per_year, 0.1215539473, 1e-9);
  EXPECT_NEAR(crossing_risk(crossing, {}).formula_accidents_per_year, 0.0560009055, 1e-9);
}

TEST(UsdotFormula, SeverityOfAnUrbanCrossingWithSwitching) {
  EXPECT_NEAR(p_fatal(example(Device::Gates)), 0.0810600563, 1e-9);
  EXPECT_NEAR(p_casualty(example(Device::Gates)), 0.3100421303, 1e-9);
}

TEST(UsdotFormula, MoreSwitchingThanTrainsLeavesNoThroughTrains) { EXPECT_EQ(through_trains(2, 5), 0); }

// Crossing 000273U in FRA's inventory, with FRA's predictions of 31 May 2013.
TEST(UsdotFormula, MeetsOneOfFrasOwnPredictions) {
  const CrossingRisk risk = crossing_risk({.aadt = 770,
                                           .trains = 2,
                                           .day_through_trains = 2,
                                           .max_speed = Speed::from_mph(20),
                                           .paved = false,
                                           .history = {.accidents = 0, .years = 5}},
                                          {});
  EXPECT_NEAR(risk.accidents_per_year, 0.007087, 1e-6);
  EXPECT_NEAR(risk.casualty_accidents_per_year, 0.002531, 1e-6);
  EXPECT_NEAR(risk.fatal_accidents_per_year, 0.000335, 1e-6);
}

TEST(CrossingDerailment, MixesCarsAndTrucksAtPostedSpeeds) {
  EXPECT_NEAR(p_at(35, 45, 8), 0.000609175, 1e-9);
  EXPECT_NEAR(p_at(55, 60, 20), 0.00313009, 1e-8);
  EXPECT_NEAR(p_at(25, 79, 0), 0.000487379, 1e-9);
  EXPECT_NEAR(p_at(70, 40, 100), 0.0390329, 1e-7);
}

TEST(CrossingDerailment, AveragesProbabilitiesAndNotSpeeds) {
  Settings settings(crossing_model_settings());
  settings.set("crossings.derailment.road_speed_ratios", "0,1");
  settings.set("crossings.derailment.road_speed_weights", "30,10");
  settings.set("crossings.derailment.train_speed_ratios", "0.5");
  EXPECT_NEAR(p_at(70, 80, 100, crossing_model(settings).speeds), 0.75 * p_at(0, 40, 100) + 0.25 * 0.0390329,
              1e-7);
}

TEST(CrossingDerailment, RefusesWeightsThatDoNotFitTheRatios) {
  Settings settings(crossing_model_settings());
  settings.set("crossings.derailment.train_speed_ratios", "0.5,1");
  EXPECT_THAT(error_of([&] { crossing_model(settings); }), HasSubstr("one weight for each ratio"));
  settings.set("crossings.derailment.train_speed_weights", "0,0");
  EXPECT_THAT(error_of([&] { crossing_model(settings); }), HasSubstr("needs a weight above 0"));
}

// Chadwick et al. give 25 and 31,250 casualties a release, and accidents 450 and 2 times as likely.
TEST(CrossingHazmat, MeetsTheRuralAndTheUrbanExample) {
  const double rural = 20 / km2_per_square_mile;
  const double urban = 25000 / km2_per_square_mile;
  EXPECT_NEAR(hazmat_casualties(1, rural, {.probability = 1}), 25, 1e-9);
  EXPECT_NEAR(hazmat_casualties(1, urban, {.probability = 1}), 31250, 1e-6);
  EXPECT_NEAR(0.010317 / hazmat_casualties(0.010317 * 0.001668, rural, {}), 450, 45);
  EXPECT_NEAR(0.036942 / hazmat_casualties(0.036942 * 0.000310, urban, {}), 2, 0.2);
}

TEST(CrossingHazmat, UnknownPopulationIsNotNobody) {
  CrossingFactors crossing = example(Device::Gates);
  EXPECT_EQ(crossing_risk(crossing, {}).hazmat_casualties_per_year, std::nullopt);
  crossing.population_per_km2 = 0;
  EXPECT_EQ(crossing_risk(crossing, {}).hazmat_casualties_per_year, 0.0);
}

TEST(CrossingUpgrades, HaveThePublishedReductions) {
  EXPECT_EQ(upgrade_reduction(Device::Passive, false, Upgrade::Lights), 0.70);
  EXPECT_EQ(upgrade_reduction(Device::Passive, false, Upgrade::Gates), 0.83);
  EXPECT_EQ(upgrade_reduction(Device::Lights, false, Upgrade::Gates), 0.69);
  EXPECT_NEAR(after_upgrade(1, Device::Gates, false, Upgrade::FourQuadrantGates), 0.18, 1e-12);
  EXPECT_NEAR(after_upgrade(1, Device::Gates, false, Upgrade::Channelization), 0.25, 1e-12);
  EXPECT_NEAR(after_upgrade(1, Device::Gates, false, Upgrade::MedianCurb), 0.20, 1e-12);
}

TEST(CrossingUpgrades, AnAdditionToGatesIncludesTheGates) {
  EXPECT_NEAR(after_upgrade(0.1, Device::Lights, false, Upgrade::FourQuadrantGates), 0.1 * 0.31 * 0.18,
              1e-12);
}

TEST(CrossingUpgrades, WhatIsThereAlreadyGainsNothing) {
  EXPECT_EQ(upgrade_reduction(Device::Gates, false, Upgrade::Lights), std::nullopt);
  EXPECT_EQ(upgrade_reduction(Device::Gates, false, Upgrade::Gates), std::nullopt);
  EXPECT_EQ(upgrade_reduction(Device::Lights, false, Upgrade::Lights), std::nullopt);
  EXPECT_EQ(after_upgrade(0.1, Device::Gates, true, Upgrade::MedianCurb), 0.1);
}

}  // namespace
}  // namespace railrisk
