#include "railrisk/models/line/adjacent_train.h"

#include <gmock/gmock.h>

namespace railrisk {

namespace {

// At 60 mph a derailment passes 15 ft with 0.84434, and 30 ft with 0.62242: the gamma model, by SciPy.
constexpr Speed sixty = Speed::from_mph(60);
constexpr double fifteen_ft = 15 * metres_per_foot;

TEST(AdjacentTrain, ASingleTrackHasNone) {
  EXPECT_EQ(p_adjacent_train(tracks_side_by_side(1, 4, 0.1), 1, sixty, 0.5), 0);
}

TEST(AdjacentTrain, DoubleTrackIsTheProductOfTheThreeConditions) {
  EXPECT_NEAR(p_adjacent_train(tracks_side_by_side(2, fifteen_ft, 0.1), 2, sixty, 0.5), 0.5 * 0.84434 * 0.1,
              1e-6);
}

TEST(AdjacentTrain, TrainsOnTwoBlockedTracksMakeOneCollision) {
  const double outer = 0.5 * ((0.84434 - 0.62242) * 0.1 + 0.62242 * (1 - 0.9 * 0.9));
  const double middle = 0.84434 * 0.1;
  EXPECT_NEAR(p_adjacent_train(tracks_side_by_side(3, fifteen_ft, 0.1), 3, sixty, 0.5),
              (2 * outer + middle) / 3, 1e-6);
}

}  // namespace

}  // namespace railrisk
