#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/braking/braking_fit.h"

namespace railrisk {

/// A row of the layer `braking`.
struct BrakingCase {
  std::string id;
  Speed speed;
  double gradient_permille = 0;
  std::optional<double> sight_m;
  std::string warning;
  std::string assumed;
};

struct NamedBrakingTest {
  std::string id;
  BrakingTest test;
};

LayerSpec braking_layer();
ResultTable braking_table(const BrakingModel& model, std::vector<BrakingCase> cases);

LayerSpec braking_fit_layer();
/// The first is the one that the run uses.
ResultTable braking_fit_table(std::vector<BrakingFit> fits);

LayerSpec braking_tests_layer();
ResultTable braking_tests_table(const BrakingModel& model, std::vector<NamedBrakingTest> tests);

/// Distance against speed up to `top`, on one gradient, with the tests.
Chart braking_chart(const BrakingModel& model, Speed top, double gradient_permille,
                    const std::vector<NamedBrakingTest>& tests);

}  // namespace railrisk
