#pragma once

#include <span>
#include <vector>

#include "railrisk/base/units.h"

// Chadwick, Dick, Saat and Barkan (2014), "Highway-Rail Grade Crossing Safety Challenges for Shared
// Operations". The model was fitted to freight trains.

namespace railrisk {

/// A share of the collisions, and their speed as a multiple of the posted or timetable speed.
struct SpeedShare {
  double ratio = 1;
  double share = 1;
};

/// The shares of each list add up to 1. By default everyone moves at the limit.
struct SpeedDistributions {
  std::vector<SpeedShare> road{SpeedShare{}};
  std::vector<SpeedShare> train{SpeedShare{}};
};

/// The probability that a collision derails the train.
double p_derailment(Speed road_speed, Speed train_speed, double truck_percent,
                    const SpeedDistributions& speeds);

/// Actual over posted speed in recorded accidents, at 10, 30, 50, 70 and 90 % of them.
SpeedDistributions measured_speeds();

/// The probability whose odds are `ratio` times those of `p`.
double with_odds_times(double p, double ratio);

/// The accidents at one crossing whose vehicle is known.
struct TruckCount {
  double traffic_percent = 0;
  double accidents = 0;
  double trucks = 0;
};

/// Trucks' share of a crossing's accidents, from their share of its traffic and from its own accidents.
double truck_accident_percent(const TruckCount& count, double odds_ratio);

/// The odds ratio that gives as many accidents with trucks as were seen. Few accidents leave it near `prior`.
double fit_truck_odds_ratio(std::span<const TruckCount> counts, double prior);

struct HazmatRelease {
  /// Given a derailment. Not printed in the source: inferred from the ratios of its two examples.
  double probability = 0.05;
  /// A release harms as many people as live on this area.
  double casualty_area_km2 = 1.25 * km2_per_square_mile;
};

double hazmat_casualties(double derailments, double population_per_km2, const HazmatRelease& release);

}  // namespace railrisk
