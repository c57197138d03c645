#include "railrisk/models/crossing/derailment.h"

#include <cmath>

namespace railrisk {

namespace {

constexpr double share_train_strikes = 0.80;

double logistic(double x) { return 1 / (1 + std::exp(-x)); }

double mix_of_vehicles(double x_truck, double small_vehicle_term, double trucks) {
  return trucks * logistic(x_truck) + (1 - trucks) * logistic(x_truck + small_vehicle_term);
}

double p_when_train_strikes(double train_mph, double trucks) {
  return mix_of_vehicles(-7.1789 + 0.0166 * train_mph, -1.8687, trucks);
}

double p_when_vehicle_strikes(double road_mph, double trucks) {
  return mix_of_vehicles(-6.4039 + 0.00101 * road_mph * road_mph, -1.5044, trucks);
}

}  // namespace

double p_derailment(Speed road_speed, Speed train_speed, double truck_percent,
                    const SpeedDistributions& speeds) {
  const double trucks = truck_percent / 100;
  double train_strikes = 0;
  for (const SpeedShare& speed : speeds.train)
    train_strikes += speed.share * p_when_train_strikes(speed.ratio * train_speed.mph(), trucks);
  double vehicle_strikes = 0;
  for (const SpeedShare& speed : speeds.road)
    vehicle_strikes += speed.share * p_when_vehicle_strikes(speed.ratio * road_speed.mph(), trucks);
  return share_train_strikes * train_strikes + (1 - share_train_strikes) * vehicle_strikes;
}

double hazmat_casualties(double derailments, double population_per_km2, const HazmatRelease& release) {
  return derailments * release.probability * release.casualty_area_km2 * population_per_km2;
}

}  // namespace railrisk
