#include "railrisk/models/braking/braking.h"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

namespace railrisk {

namespace {

constexpr double gravity_mps2 = 9.81;
/// The Belgian formula has a pole at 20 km/h. Below this speed we hold its braking force constant.
constexpr double belgian_floor_kmh = 40;
/// The calibration on the Circumetnea railcar covers the speeds below the published range.
constexpr double pedeluq_top_kmh = 140;
constexpr double pedeluq_bottom_kmh = 70;
constexpr double maison_top_kmh = 70;
constexpr double fastest_mps = 200;

/// Eq. 3.22: friction falls on descents steeper than 15 per mille.
double maison_phi(double phi, double downhill_permille) {
  return phi - 0.00133 * std::max(0.0, downhill_permille - 15);
}

/// Each empirical formula is v^2 / this, with v in km/h.
double empirical_divisor(const BrakingModel& m, double kmh, double uphill) {
  const double ratio = m.braked_percent / 100;
  switch (m.formula) {
    case BrakingFormula::Pedeluq:  // Eq. 3.23
      return (1.09375 * ratio + 0.127 + 0.235 * uphill * m.phi) / m.phi;
    case BrakingFormula::PedeluqDiesel:  // Eq. 3.24
      return (m.deceleration_mps2 + uphill / 100) / 0.0386;
    case BrakingFormula::Minden:  // Eq. 3.25
      return (6.1 * m.psi * (1 + m.braked_percent / 10) + uphill) / 3.85;
    case BrakingFormula::MindenFreight:  // Eq. 3.26
      return (5.1 * m.psi * std::sqrt(std::max(0.0, m.braked_percent - 5)) + uphill) / 3.85;
    case BrakingFormula::Maison:  // Eq. 3.22
      return (1000 * maison_phi(m.phi, -uphill) * ratio + 0.0006 * kmh * kmh + 3 + uphill) / 4.24;
    case BrakingFormula::Belgian: {  // Eq. 3.27
      const double v = std::max(kmh, belgian_floor_kmh);
      return (ratio * 57.5 * v / (v - 20) + 0.05 * v + uphill) / 4.24;
    }
    default:  // Eq. 3.28, with the gradient added as in Eq. 3.20
      return 254 * (m.braked_share * m.friction + uphill / 1000);
  }
}

/// Eq. 3.19.
double deceleration_mps2(const BrakingModel& m, double mps, double uphill) {
  const double force =
      m.braked_share * wheel_rail_friction(m, Speed::from_mps(mps)) + (m.resistance_permille + uphill) / 1000;
  return gravity_mps2 * force / (1 + m.rotating_mass);
}

double slowing_distance_m(const BrakingModel& m, double from_mps, double to_mps, double uphill) {
  return boost::math::quadrature::gauss<double, 30>::integrate(
      [&](double mps) { return mps / deceleration_mps2(m, mps, uphill); }, to_mps, from_mps);
}

/// The highest speed up to `high_mps` at which `holds`, which must hold for all lower ones too.
template <class Test>
Speed highest_where(double high_mps, Test holds) {
  double low_mps = 0;
  while (high_mps - low_mps > 1e-9) {
    const double middle = (low_mps + high_mps) / 2;
    (holds(middle) ? low_mps : high_mps) = middle;
  }
  return Speed::from_mps(low_mps);
}

}  // namespace

double wheel_rail_friction(const BrakingModel& model, Speed speed) {
  const double v = speed.mps();
  switch (model.friction_model) {
    case FrictionModel::Bochet:
      return model.friction / (1 + 0.03 * v);
    case FrictionModel::Chen1997:
      return 0.3 / (1 + 0.23 * v);
    case FrictionModel::Zhang:
      return model.friction / (1 + model.friction_decay * v);
    case FrictionModel::Vollebregt:
      return 0.15 + 0.45 / (3 + v);
    case FrictionModel::Chen2017:
      return 0.408 / (1 + 0.11 * v);
    case FrictionModel::Croft2011:
      return 0.03 / (0.2 + v) + 15 / (100 + v * v);
    case FrictionModel::Croft2012:
      return 0.3 / (2 + v) + 15 / (100 + v * v);
    default:
      return model.friction;
  }
}

double reaction_distance_m(const BrakingModel& model, Speed speed) { return model.reaction_s * speed.mps(); }

std::optional<double> braking_distance_m(const BrakingModel& model, Speed speed, double gradient_permille) {
  if (speed.mps() <= 0) return 0.0;
  if (model.formula == BrakingFormula::Motion) {
    // No friction model rises with speed, so the brakes are weakest at the start.
    if (deceleration_mps2(model, speed.mps(), gradient_permille) <= 0) return std::nullopt;
    return slowing_distance_m(model, speed.mps(), 0, gradient_permille);
  }
  const double divisor = empirical_divisor(model, speed.kmh(), gradient_permille);
  // Air resistance may slow a train that its brakes can never stop.
  if (divisor <= 0 || empirical_divisor(model, 0, gradient_permille) <= 0) return std::nullopt;
  return speed.kmh() * speed.kmh() / divisor;
}

std::optional<double> stopping_distance_m(const BrakingModel& model, Speed speed, double gradient_permille) {
  const std::optional<double> braking = braking_distance_m(model, speed, gradient_permille);
  if (!braking) return std::nullopt;
  return reaction_distance_m(model, speed) + *braking;
}

Speed impact_speed(const BrakingModel& model, Speed speed, double sight_m, double gradient_permille) {
  const double room_m = sight_m - reaction_distance_m(model, speed);
  const std::optional<double> braking_m = braking_distance_m(model, speed, gradient_permille);
  if (room_m <= 0 || !braking_m) return speed;
  if (room_m >= *braking_m) return {};
  if (model.formula != BrakingFormula::Motion)
    return Speed::from_mps(speed.mps() * std::sqrt(1 - room_m / *braking_m));
  return highest_where(speed.mps(), [&](double mps) {
    return slowing_distance_m(model, speed.mps(), mps, gradient_permille) >= room_m;
  });
}

Speed highest_safe_speed(const BrakingModel& model, double sight_m, double gradient_permille) {
  return highest_where(fastest_mps, [&](double mps) {
    const std::optional<double> needed = stopping_distance_m(model, Speed::from_mps(mps), gradient_permille);
    return needed && *needed <= sight_m;
  });
}

std::string braking_range_warning(const BrakingModel& model, Speed speed) {
  // A speed that was given on a limit must stay on it after the trip through m/s.
  const double kmh = std::round(speed.kmh() * 1e6) / 1e6;
  if (kmh <= 0) return {};
  const BrakingModel railcar;
  const bool is_railcar =
      model.phi == railcar.phi && (model.braked_percent == 238 || model.braked_percent == 228);
  switch (model.formula) {
    case BrakingFormula::Pedeluq:
      if (is_railcar) {
        if (kmh > pedeluq_bottom_kmh)
          return "These coefficients of Pedeluq's formula were fitted to a light railcar, for speeds up to "
                 "70 km/h.";
      } else if (kmh < pedeluq_bottom_kmh || kmh > pedeluq_top_kmh) {
        return "Pedeluq's formula is for 70 to 140 km/h, unless its coefficients were fitted to tests at "
               "this speed.";
      }
      return {};
    case BrakingFormula::Minden:
      if (model.psi == railcar.psi && model.braked_percent >= 228 && kmh > pedeluq_bottom_kmh)
        return "These coefficients of the Minden formula were fitted to a light railcar, for speeds up to 70 "
               "km/h.";
      [[fallthrough]];
    case BrakingFormula::MindenFreight:
      return model.psi < 0.5 || model.psi > 1.25 ? "The Minden formulas are for psi from 0.5 to 1.25." : "";
    case BrakingFormula::Maison:
      return kmh >= maison_top_kmh ? "Maison's formula is for freight trains below 70 km/h." : "";
    case BrakingFormula::Belgian:
      return kmh < belgian_floor_kmh ? "The Belgian formula breaks down near 20 km/h. Below 40 km/h its "
                                       "braking force is held at that of 40 km/h."
                                     : "";
    default:
      return {};
  }
}

}  // namespace railrisk
