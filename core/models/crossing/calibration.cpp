#include "railrisk/models/crossing/calibration.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "railrisk/models/crossing/usdot.h"

namespace railrisk {

std::array<DeviceCalibration, 3> calibrate_constants(std::span<const CrossingFactors> crossings,
                                                     const std::array<double, 3>& constants,
                                                     double prior_accidents) {
  std::array<DeviceCalibration, 3> fits;
  for (const CrossingFactors& crossing : crossings) {
    const std::size_t device = index_of(crossing.device);
    ++fits[device].crossings;
    fits[device].accidents += crossing.history.accidents;
    fits[device].predicted_before += constants[device] *
                                     weigh_with_history(basic_accident_rate(crossing), crossing.history) *
                                     crossing.history.years;
  }
  for (std::size_t device = 0; device < fits.size(); ++device) {
    DeviceCalibration& fit = fits[device];
    fit.constant = fit.constant_before = constants[device];
    if (fit.crossings > 0)
      fit.constant *= (fit.accidents + prior_accidents) / (fit.predicted_before + prior_accidents);
    fit.constant = std::clamp(fit.constant, least_normalising_constant, greatest_normalising_constant);
  }
  return fits;
}

PredictionRanking::PredictionRanking(std::vector<PredictionTotals> crossings) {
  std::ranges::stable_sort(crossings, std::greater(), &PredictionTotals::predicted);
  for (std::size_t i = 0; i < crossings.size(); ++i) {
    if (i == 0 || crossings[i].predicted != crossings[i - 1].predicted) running_.push_back(running_.back());
    running_.back().crossings += 1;
    running_.back().predicted += crossings[i].predicted;
    running_.back().observed += crossings[i].observed;
  }
}

PredictionTotals PredictionRanking::top(double share) const {
  const double count = share * running_.back().crossings;
  const auto after = std::ranges::upper_bound(running_, count, {}, &PredictionTotals::crossings);
  if (after == running_.end()) return running_.back();
  const PredictionTotals& before = *std::prev(after);
  const double part = (count - before.crossings) / (after->crossings - before.crossings);
  return {count, std::lerp(before.predicted, after->predicted, part),
          std::lerp(before.observed, after->observed, part)};
}

PredictionTotals PredictionRanking::between(double from, double to) const {
  const PredictionTotals above = top(from);
  const PredictionTotals all = top(to);
  return {all.crossings - above.crossings, all.predicted - above.predicted, all.observed - above.observed};
}

ShareInterval share_interval(double part, double whole) {
  constexpr double z = 1.959964;
  if (whole <= 0) return {};
  const double middle = (part + z * z / 2) / (whole + z * z);
  const double half = z * std::sqrt(part * std::max(0.0, whole - part) / whole + z * z / 4) / (whole + z * z);
  return {std::max(0.0, middle - half), std::min(1.0, middle + half)};
}

}  // namespace railrisk
