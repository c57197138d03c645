#include <gtest/gtest.h>

#include "railrisk/report/offscreen.h"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const railrisk::OffscreenQt qt;
  return RUN_ALL_TESTS();
}
