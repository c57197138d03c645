#include "railrisk/models/braking/braking_fit.h"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

namespace railrisk {

namespace {

/// Stands for the distance of a train that never stops.
constexpr double endless_m = 1e9;
constexpr int scan_steps = 60;

double predicted_m(const BrakingModel& model, const BrakingTest& test) {
  return braking_distance_m(model, test.speed, test.gradient_permille).value_or(endless_m);
}

BrakingModel with_value(BrakingModel model, BrakingCoefficient coefficient, double value) {
  model.*coefficient.member = value;
  return model;
}

double squared_error(const BrakingModel& model, std::span<const BrakingTest> tests) {
  double sum = 0;
  for (const BrakingTest& test : tests) sum += std::pow(test.distance_m - predicted_m(model, test), 2);
  return sum;
}

void measure_errors(BrakingFit& fit, std::span<const BrakingTest> tests) {
  const double nudge = fit.value() * 1e-6;
  const BrakingModel nudged = with_value(fit.model, fit.coefficient, fit.value() + nudge);
  double squared_slopes = 0;
  for (const BrakingTest& test : tests) {
    const double predicted = predicted_m(fit.model, test);
    squared_slopes += std::pow((predicted_m(nudged, test) - predicted) / nudge, 2);
    fit.worst_overrun_m = std::max(fit.worst_overrun_m, test.distance_m - predicted);
  }
  const double squares = squared_error(fit.model, tests);
  const auto count = static_cast<double>(tests.size());
  fit.rms_error_m = std::sqrt(squares / count);
  if (tests.size() > 1) fit.standard_error = std::sqrt(squares / (count - 1) / squared_slopes);
}

}  // namespace

std::vector<BrakingCoefficient> fittable_coefficients(const BrakingModel& model) {
  const BrakingCoefficient lambda{"braked_percent", &BrakingModel::braked_percent};
  const BrakingCoefficient friction{"friction", &BrakingModel::friction};
  const BrakingCoefficient share{"braked_share", &BrakingModel::braked_share};
  switch (model.formula) {
    case BrakingFormula::Pedeluq:
    case BrakingFormula::Maison:
      return {lambda, {"phi", &BrakingModel::phi}};
    case BrakingFormula::Minden:
    case BrakingFormula::MindenFreight:
      return {lambda, {"psi", &BrakingModel::psi}};
    case BrakingFormula::PedeluqDiesel:
      return {{"deceleration_mps2", &BrakingModel::deceleration_mps2}};
    case BrakingFormula::Belgian:
      return {lambda};
    case BrakingFormula::Italian:
      return {friction, share};
    case BrakingFormula::Motion:
      break;
  }
  const FrictionModel law = model.friction_model;
  if (law == FrictionModel::Constant || law == FrictionModel::Bochet || law == FrictionModel::Zhang)
    return {friction, share};
  return {share};
}

std::optional<BrakingFit> fit_braking(const BrakingModel& model, BrakingCoefficient coefficient,
                                      std::span<const BrakingTest> tests) {
  if (tests.empty()) return std::nullopt;
  const std::vector<SettingSpec> specs = braking_settings();
  const SettingSpec& spec =
      *std::ranges::find(specs, "braking." + std::string(coefficient.name), &SettingSpec::key);
  // Steps 0 to scan_steps span the allowed values. The scan keeps the search away from those that never stop.
  const auto value_at = [&](double step) {
    return spec.min * std::pow(spec.max / spec.min, step / scan_steps);
  };
  const auto error_at = [&](double step) {
    return squared_error(with_value(model, coefficient, value_at(step)), tests);
  };
  std::vector<double> scanned(scan_steps + 1);
  for (int step = 0; step <= scan_steps; ++step) scanned[step] = error_at(step);
  const auto nearest = static_cast<double>(std::ranges::min_element(scanned) - scanned.begin());
  const auto [best, error] = boost::math::tools::brent_find_minima(error_at, nearest - 1, nearest + 1, 26);
  if (best < 0 || best > scan_steps || error > endless_m * endless_m / 2) return std::nullopt;
  BrakingFit fit{.model = with_value(model, coefficient, value_at(best)), .coefficient = coefficient};
  measure_errors(fit, tests);
  return fit;
}

}  // namespace railrisk
