#include "railrisk/models/tunnel/lethality.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace railrisk {

namespace {

/// Lethality is constant below this speed.
constexpr double floor_kmh = 100;
/// The molar volume at 25 °C over the molar mass of carbon monoxide.
constexpr double ppm_per_mg_m3 = 24.45 / 28.01;

}  // namespace

double derailment_lethality(Speed speed) { return -0.01 + 0.0002 * std::max(speed.kmh(), floor_kmh); }

double collision_lethality(Speed speed) { return -0.0075 + 0.000225 * std::max(speed.kmh(), floor_kmh); }

double carbon_monoxide_ppm(double fire_mw, double mg_per_mj, double smoke_speed_mps, double section_m2) {
  return ppm_per_mg_m3 * fire_mw * mg_per_mj / (smoke_speed_mps * section_m2);
}

double carbon_monoxide_lethality(double ppm, double exposure_s) {
  const double dose = ppm * exposure_s / 60;
  if (dose <= 0) return 0;
  const double probit = -37.98 + 3.7 * std::log(dose);
  return std::erfc((5 - probit) / std::numbers::sqrt2) / 2;
}

double tunnel_fatalities(const TunnelAccident& accident, double passengers, const TunnelLethality& lethality,
                         double injured_per_death) {
  if (!accident.serious) return 0;
  if (accident.hazard == TunnelHazard::Fire)
    return passengers * (lethality.fire + (accident.second_train ? lethality.fire_second_train : 0));

  const bool two_trains = accident.second_train || accident.hazard == TunnelHazard::Collision;
  const double on_board = two_trains ? 2 * passengers : passengers;
  double dead = accident.hazard == TunnelHazard::Derailment ? passengers * lethality.derailment : 0;
  if (two_trains) dead += (on_board - dead) * lethality.collision;
  if (!accident.fire) return dead;
  dead += std::min(dead * injured_per_death, on_board - dead) * lethality.fire_injured;
  return dead + (on_board - dead) * lethality.fire;
}

}  // namespace railrisk
