#include <gmock/gmock.h>

#include "railrisk/models/intrusion/accident_rates.h"
#include "railrisk/models/intrusion/lateral_travel.h"

namespace railrisk {

namespace {

// The gamma distribution of the report's formulas, evaluated with SciPy.
TEST(LateralTravel, MeetsTheTable) {
  struct Row {
    double mph;
    std::array<double, 5> beyond;
    double tenth_ft;
  };
  constexpr std::array<double, 5> feet{15, 30, 55, 80, 200};
  for (const Row& row : {Row{20, {0.85960, 0.54463, 0.17676, 0.04544, 0.00002}, 65.86},
                         Row{60, {0.84434, 0.62242, 0.33230, 0.16450, 0.00380}, 96.81},
                         Row{80, {0.83008, 0.63375, 0.37950, 0.21852, 0.01258}, 113.89}}) {
    const Speed speed = Speed::from_mph(row.mph);
    for (std::size_t i = 0; i < feet.size(); ++i)
      EXPECT_NEAR(reach_probability(speed, feet[i] * metres_per_foot), row.beyond[i], 5e-6);
    EXPECT_NEAR(distance_reached_m(speed, 0.1) / metres_per_foot, row.tenth_ft, 0.005);
    EXPECT_FALSE(above_lateral_travel_data(speed));
  }
}

TEST(LateralTravel, AFasterTrainCountsAsEightyMph) {
  EXPECT_NEAR(reach_probability(Speed::from_mph(186), 15 * metres_per_foot), 0.83008, 5e-6);
  EXPECT_TRUE(above_lateral_travel_data(Speed::from_mph(81)));
}

TEST(AccidentRates, CausesAddUpToTheReportsTotals) {
  CauseExpectation all;
  for (const CauseGroup& group : cause_groups()) {
    const CauseExpectation one = expected_from(group, {.freight = 1e6, .passenger = 2e6});
    all = {all.freight_accidents + one.freight_accidents, all.passenger_accidents + one.passenger_accidents,
           all.cars_derailed + one.cars_derailed};
  }
  EXPECT_NEAR(all.freight_accidents, 0.795 + 0.048, 1e-12);
  EXPECT_NEAR(all.passenger_accidents, 2 * (0.098 + 0.034), 1e-12);
  EXPECT_NEAR(all.cars_derailed, 0.843 * 57268 / 6665 + 0.264 * 423 / 190, 1e-9);
  EXPECT_NEAR(expected_derailments({1e6, 2e6}), 0.795 + 0.196, 1e-12);
}

TEST(AccidentRates, ThePassengerRatesAreThoseOfTableB4AndNotOfB3) {
  const auto wide_gauge = std::ranges::find(cause_groups(), "03T", &CauseGroup::code);
  const CauseExpectation expected = expected_from(*wide_gauge, {1e6, 1e6});
  EXPECT_NEAR(expected.passenger_accidents, 0.0118, 5e-5);
  EXPECT_NEAR(expected.freight_accidents, 0.0362, 5e-5);
  EXPECT_EQ(wide_gauge->category(), "infrastructure");
}

}  // namespace

}  // namespace railrisk
