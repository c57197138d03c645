#pragma once

#include <array>
#include <optional>
#include <vector>

#include "railrisk/jobs/common/crossings/accidents.h"
#include "railrisk/models/crossing/calibration.h"

// Calibration to the accident file, and the back-test on it.

namespace railrisk {

struct CrossingSet;

struct BacktestModel {
  std::string name;
  PredictionRanking ranking;
  std::array<PredictionTotals, 3> by_device;
};

struct Backtest {
  YearRange history;
  YearRange judged;
  std::vector<BacktestModel> models;  ///< formula, history, calibrated, local
};

struct LocalFit {
  std::optional<std::array<DeviceCalibration, 3>> calibration;
  std::optional<Backtest> backtest;
};

std::vector<SettingSpec> local_fit_settings();
std::vector<Option> local_fit_options();

/// Does what the settings ask, on those of the `trusted` crossings that are ranked. Their inputs must be
/// filled and their accidents matched. Throws Error if the accident file cannot serve.
LocalFit fit_locally(const CrossingSet& set, const std::vector<std::size_t>& trusted,
                     const std::array<double, 3>& constants, JobContext& context);

std::vector<LayerSpec> local_fit_layers();

/// Adds the tables, charts, notes and summary lines.
void add_local_fit(const LocalFit& fit, Results& results);

}  // namespace railrisk
