#include "railrisk/models/crossing/usdot.h"

#include <algorithm>
#include <cmath>

namespace railrisk {

namespace {

struct Coefficients {
  double constant;
  double exposure_power;
  double day_trains_power;
  double per_mph;
  double unpaved;
  double per_main_track;
  double per_extra_lane;
};

/// The USDOT accident prediction formula of 1987, by device.
constexpr std::array<Coefficients, 3> basic_formula{{
    {0.0006938, 0.37, 0.178, 0.0077, -0.5966, 0, 0},
    {0.0003351, 0.4106, 0.1131, 0, 0, 0.1917, 0.1826},
    {0.0005745, 0.2942, 0.1781, 0, 0, 0.1512, 0.1420},
}};

double index_factor(double value, double power) { return std::pow((value + 0.2) / 0.2, power); }

}  // namespace

double basic_accident_rate(const CrossingFactors& crossing) {
  const Coefficients& k = basic_formula[index_of(crossing.device)];
  const double exponent = k.per_mph * crossing.max_speed.mph() + (crossing.paved ? 0 : k.unpaved) +
                          k.per_main_track * crossing.main_tracks + k.per_extra_lane * (crossing.lanes - 1);
  return k.constant * index_factor(crossing.aadt * crossing.trains, k.exposure_power) *
         index_factor(crossing.day_through_trains, k.day_trains_power) * std::exp(exponent);
}

double weigh_with_history(double basic_rate, AccidentCount history) {
  if (history.years <= 0) return basic_rate;
  const double formula_years = 1 / (0.05 + basic_rate);
  return (formula_years * basic_rate + history.accidents) / (formula_years + history.years);
}

double through_trains(double trains, double switching_trains) {
  return std::max(0.0, trains - switching_trains);
}

double p_fatal(const CrossingFactors& crossing) {
  const double through = through_trains(crossing.trains, crossing.switching_trains);
  const double odds_against = 440.9 * std::pow(crossing.max_speed.mph(), -0.9981) *
                              std::pow((crossing.switching_trains + 1) / (through + 1), 0.0872) *
                              std::exp(crossing.urban ? 0.3571 : 0);
  return 1 / (1 + odds_against);
}

double p_casualty(const CrossingFactors& crossing) {
  const int tracks = crossing.main_tracks + crossing.other_tracks;
  const double odds_against = 4.481 * std::pow(crossing.max_speed.mph(), -0.343) *
                              std::exp(0.1153 * tracks + (crossing.urban ? 0.296 : 0));
  return 1 / (1 + odds_against);
}

}  // namespace railrisk
