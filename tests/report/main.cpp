#include <gtest/gtest.h>

#include "railrisk/report/drawing_jobs.h"
#include "railrisk/report/offscreen.h"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  railrisk::add_drawing_jobs();
  const railrisk::OffscreenQt qt;
  return RUN_ALL_TESTS();
}
