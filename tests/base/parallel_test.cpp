#include "railrisk/base/parallel.h"

#include <gtest/gtest.h>

#include "support/errors.h"

namespace railrisk {

namespace {

TEST(Parallel, TheLowestFailureWins) {
  Feedback feedback;
  const auto fail_from_4000 = [](std::size_t i) {
    if (i >= 4000) throw Error(std::to_string(i));
  };
  EXPECT_EQ(error_of([&] { parallel_for(10000, feedback, fail_from_4000); }), "4000");
}

TEST(Parallel, ACancelStopsTheLoop) {
  struct Cancelling : Feedback {
    bool cancelled() const override { return true; }
  } feedback;
  EXPECT_THROW(parallel_for(10, feedback, [](std::size_t) { FAIL(); }), Cancelled);
}

}  // namespace

}  // namespace railrisk
