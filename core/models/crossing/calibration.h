#pragma once

#include <array>
#include <span>
#include <vector>

#include "railrisk/models/crossing/factors.h"

// Fitting the USDOT formula to local accidents, and judging a prediction by later ones.

namespace railrisk {

/// The normalising constant of one kind of device, fitted to its crossings.
struct DeviceCalibration {
  std::size_t crossings = 0;
  double accidents = 0;
  double predicted_before = 0;  ///< In the same years, with the constant before.
  double constant_before = 0;
  double constant = 0;
};

/// Scales each constant by (accidents + prior) / (predicted + prior), over the years of the crossings' own
/// histories. So a device with few accidents keeps most of its constant.
std::array<DeviceCalibration, 3> calibrate_constants(std::span<const CrossingFactors> crossings,
                                                     const std::array<double, 3>& constants,
                                                     double prior_accidents);

/// The totals of some crossings.
struct PredictionTotals {
  double crossings = 0;
  double predicted = 0;
  double observed = 0;
};

/// Crossings in the order of their predictions, the highest first. Equal predictions have no order, so they
/// share their accidents evenly.
class PredictionRanking {
 public:
  explicit PredictionRanking(std::vector<PredictionTotals> crossings);

  /// Of the crossings between two shares of the list. A crossing on a limit is divided.
  PredictionTotals between(double from, double to) const;

 private:
  PredictionTotals top(double share) const;

  std::vector<PredictionTotals> running_{{}};  ///< Nothing, and then the totals after each run of equals.
};

struct ShareInterval {
  double low = 0;
  double high = 1;
};

/// Wilson's 95 % interval for `part` of `whole` independent accidents.
ShareInterval share_interval(double part, double whole);

}  // namespace railrisk
