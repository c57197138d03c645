#pragma once

// Stopping distances, impact speeds and safe speeds of a train, and the fit of a formula to braking tests.
// Guarantees: a distance is unknown, not a number, where the brakes cannot hold the train.
// Does not handle: a gradient that changes during the stop. A formula is also evaluated outside its range of
// speeds: ask braking_range_warning().

#include <optional>
#include <string>
#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/base/units.h"

// Braking distances after Marchetta (2023), section 3.5.3. The printed formulas differ in the gradient's
// sign; here it is always in per mille, and positive uphill.

namespace railrisk {

enum class BrakingFormula { Pedeluq, PedeluqDiesel, Minden, MindenFreight, Maison, Belgian, Italian, Motion };

/// For the equation of motion: constant, or one of the seven models of Table 3.7, in its order.
enum class FrictionModel { Constant, Bochet, Chen1997, Zhang, Vollebregt, Chen2017, Croft2011, Croft2012 };

/// As settings and results have them, in the order of the enums.
const std::vector<std::string>& braking_formula_words();
const std::vector<std::string>& friction_model_words();

/// A train's brakes. The defaults are those fitted to a Circumetnea railcar in emergency braking.
struct BrakingModel {
  BrakingFormula formula = BrakingFormula::Pedeluq;
  double reaction_s = 3;
  double braked_percent = 238;  ///< Lambda: braked weight over weight.
  double phi = 0.10;
  double psi = 0.69;
  double deceleration_mps2 = 1;
  FrictionModel friction_model = FrictionModel::Constant;
  double friction = 0.12;        ///< The constant value, or that at rest for Bochet and Zhang.
  double friction_decay = 0.03;  ///< Zhang's alpha, in s/m.
  double braked_share = 1;       ///< K: the share of the mass that rests on braked wheels.
  double rotating_mass = 0.08;
  double resistance_permille = 2;
};

/// The settings `braking.*` that describe the train.
std::vector<SettingSpec> braking_settings();
BrakingModel braking_model(const Settings& settings);

double wheel_rail_friction(const BrakingModel& model, Speed speed);

double reaction_distance_m(const BrakingModel& model, Speed speed);

/// Unknown where the brakes cannot hold the train on the gradient.
std::optional<double> braking_distance_m(const BrakingModel& model, Speed speed,
                                         double gradient_permille = 0);

/// Reaction and braking together, which is the sight distance that the speed needs.
std::optional<double> stopping_distance_m(const BrakingModel& model, Speed speed,
                                          double gradient_permille = 0);

/// The speed at an obstacle first seen `sight_m` ahead: 0 if the train stops short, and `speed` if it cannot
/// brake.
Speed impact_speed(const BrakingModel& model, Speed speed, double sight_m, double gradient_permille = 0);

/// The highest speed from which the train stops within `sight_m`.
Speed highest_safe_speed(const BrakingModel& model, double sight_m, double gradient_permille = 0);

/// Why the formula should not be trusted at this speed; empty within its range. The text does not hold the
/// speed.
std::string braking_range_warning(const BrakingModel& model, Speed speed);

}  // namespace railrisk
