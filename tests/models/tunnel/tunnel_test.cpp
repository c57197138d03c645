#include <gtest/gtest.h>

#include <cmath>

#include "railrisk/models/tunnel/lethality.h"

namespace railrisk {

namespace {

using Hazard = TunnelHazard;

TEST(TunnelLethality, IsConstantUpTo100KmhAndThenRises) {
  EXPECT_NEAR(derailment_lethality(Speed::from_kmh(40)), 0.01, 1e-15);
  EXPECT_NEAR(collision_lethality(Speed::from_kmh(40)), 0.015, 1e-15);
  EXPECT_NEAR(derailment_lethality(Speed::from_kmh(200)), 0.03, 1e-15);
  EXPECT_NEAR(collision_lethality(Speed::from_kmh(200)), 0.0375, 1e-15);
}

TEST(TunnelLethality, ColdScenariosRoundUpToTable47With252Passengers) {
  const TunnelLethality cold{0.01, 0.015};
  EXPECT_EQ(std::ceil(tunnel_fatalities({Hazard::Derailment, true, true}, 252, cold, 2.2)), 11);
  EXPECT_EQ(std::ceil(tunnel_fatalities({Hazard::Derailment, true}, 252, cold, 2.2)), 3);
  EXPECT_EQ(std::ceil(tunnel_fatalities({Hazard::Collision, true}, 252, cold, 2.2)), 8);
  EXPECT_EQ(tunnel_fatalities({Hazard::Collision, false}, 252, cold, 2.2), 0);
}

TEST(TunnelLethality, HotScenariosMatchAHandCalculation) {
  const TunnelLethality lethality{0.1, 0.2, 0.5, 0.25, 0.3};
  const auto deaths = [&](const TunnelAccident& accident) {
    return tunnel_fatalities(accident, 100, lethality, 2);
  };
  EXPECT_DOUBLE_EQ(deaths({Hazard::Derailment, true, false, true}), 10 + 5 + 85 * 0.5);
  EXPECT_DOUBLE_EQ(deaths({Hazard::Derailment, true, true, true}), 48 + 24 + 128 * 0.5);
  EXPECT_DOUBLE_EQ(deaths({Hazard::Collision, true, false, true}), 40 + 20 + 140 * 0.5);
  EXPECT_DOUBLE_EQ(deaths({Hazard::Fire, true}), 50);
  EXPECT_DOUBLE_EQ(deaths({Hazard::Fire, true, true}), 80);
}

TEST(TunnelLethality, NoMoreDieThanAreOnBoard) {
  EXPECT_DOUBLE_EQ(tunnel_fatalities({Hazard::Derailment, true, false, true}, 100, {0.5, 0, 0, 1}, 50), 100);
}

TEST(TunnelLethality, TheProbitTakesMinutes) {
  // The probit is 5 at exp(42.98 / 3.7) ppm-minutes, and 6 at exp(43.98 / 3.7).
  EXPECT_NEAR(carbon_monoxide_lethality(std::exp(42.98 / 3.7) / 30, 1800), 0.5, 1e-12);
  EXPECT_NEAR(carbon_monoxide_lethality(std::exp(43.98 / 3.7), 60), 0.841345, 1e-6);
  const double tunnel_1_ppm = carbon_monoxide_ppm(10, 3330, 1.5, 38);
  EXPECT_NEAR(tunnel_1_ppm, 510, 0.1);
  EXPECT_LT(carbon_monoxide_lethality(tunnel_1_ppm, 887), 1e-15);
  EXPECT_GT(carbon_monoxide_lethality(tunnel_1_ppm, 887 * 60), 0.999);
}

}  // namespace

}  // namespace railrisk
