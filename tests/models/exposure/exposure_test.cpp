#include "railrisk/models/exposure/exposure.h"

#include <gtest/gtest.h>

namespace railrisk {
namespace {

constexpr double mile_m = 1609.344;

TEST(Exposure, MeetsTable2OfThePaper) {
  EXPECT_NEAR(zone_exposure(1, 6986 * mile_m, 503.1), 3'514'657, 0.5);  // Illinois
  EXPECT_NEAR(zone_exposure(1, 4855 * mile_m, 344.6), 1'673'033, 0.5);  // Kansas
  EXPECT_NEAR(zone_exposure(0.25, 4855 * mile_m, 344.6), 418'258.25, 0.5);
}

TEST(Exposure, AssumesTurnoutsOnTheZonesShareOfTheTrack) {
  EXPECT_NEAR(assumed_turnouts(0.5, 236 * mile_m, paper_miles_per_turnout), 100, 1e-9);
}

TEST(Exposure, AShareOfNothingIsUnknown) {
  EXPECT_EQ(exposure_weight(0, 0), std::nullopt);
  EXPECT_EQ(exposure_weight(1, 4), 0.25);
}

}  // namespace
}  // namespace railrisk
