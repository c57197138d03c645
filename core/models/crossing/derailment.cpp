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

SpeedDistributions measured_speeds() {
  return {.road = {{0.09, 0.2}, {0.20, 0.2}, {0.33, 0.2}, {0.67, 0.2}, {1, 0.2}},
          .train = {{0.30, 0.2}, {0.56, 0.2}, {0.73, 0.2}, {0.88, 0.2}, {1, 0.2}}};
}

double with_odds_times(double p, double ratio) { return ratio == 1 ? p : p * ratio / (1 - p + p * ratio); }

double truck_accident_percent(const TruckCount& count, double odds_ratio) {
  // In accidents. This weight best foretold the vehicles of 2020 to 2026 in Texas from those before.
  constexpr double traffic_weight = 2;
  const double by_traffic = with_odds_times(count.traffic_percent / 100, odds_ratio);
  return 100 * (traffic_weight * by_traffic + count.trucks) / (traffic_weight + count.accidents);
}

double fit_truck_odds_ratio(std::span<const TruckCount> counts, double prior) {
  constexpr double prior_sd = 0.5;  // Of its logarithm.
  double low = -10;
  double high = 10;
  while (high - low > 1e-6) {
    const double shift = (low + high) / 2;
    double slope = -shift / (prior_sd * prior_sd);
    for (const TruckCount& count : counts) {
      // No ratio can change a share of 0 or 100 %.
      if (count.traffic_percent <= 0 || count.traffic_percent >= 100) continue;
      slope += count.trucks -
               count.accidents * with_odds_times(count.traffic_percent / 100, prior * std::exp(shift));
    }
    (slope > 0 ? low : high) = shift;
  }
  return prior * std::exp((low + high) / 2);
}

double hazmat_casualties(double derailments, double population_per_km2, const HazmatRelease& release) {
  return derailments * release.probability * release.casualty_area_km2 * population_per_km2;
}

}  // namespace railrisk
