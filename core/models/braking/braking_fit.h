#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "railrisk/models/braking/braking.h"

namespace railrisk {

/// A measured stop, from the moment at which the brake is applied.
struct BrakingTest {
  Speed speed;
  double distance_m = 0;
  double gradient_permille = 0;
};

struct BrakingCoefficient {
  std::string_view name;  ///< That of its setting, after "braking.".
  double BrakingModel::*member = nullptr;
};

/// Those that the model's formula uses and that can be fitted, the usual one first.
std::vector<BrakingCoefficient> fittable_coefficients(const BrakingModel& model);

struct BrakingFit {
  BrakingModel model;  ///< With the fitted value.
  BrakingCoefficient coefficient;
  std::optional<double> standard_error;  ///< Unknown for a single test.
  double rms_error_m = 0;
  double worst_overrun_m = 0;  ///< The most by which a test ran past the fitted distance.

  double value() const { return model.*coefficient.member; }
};

/// Least squares on the distances. Unknown if no value that the coefficient's setting allows comes nearest.
std::optional<BrakingFit> fit_braking(const BrakingModel& model, BrakingCoefficient coefficient,
                                      std::span<const BrakingTest> tests);

}  // namespace railrisk
