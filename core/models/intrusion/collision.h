#pragma once

// From a derailment to a collision on the adjacent track, by the three conditions of Marchetta (2023),
// section 3.4.1.1: it goes towards that track, it goes far enough, and a second train cannot stop.
#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/base/units.h"

namespace railrisk {

/// On one track, both ways.
struct TrainsADay {
  double freight = 0;
  double passenger = 0;
};

/// The thesis gives no figures for these. The defaults are our assumptions.
struct CollisionModel {
  struct Train {
    double length_m = 0;
    double deceleration_mps2 = 0;
  };
  Train freight{1800, 0.3};
  Train passenger{200, 0.8};
  double p_towards = 0.5;
  double warning_s = 60;
  double detected_warning_s = 10;
};

std::vector<SettingSpec> collision_settings();
CollisionModel collision_model(const Settings& settings);

/// That a train on the other track is passing already, or is nearer than it can be warned and stop in.
/// Trains come at random times. `detected`: that track has intrusion detection. `speed` is above 0.
double p_second_train_cannot_stop(const CollisionModel& model, TrainsADay trains, Speed speed, bool detected);

/// That a derailment leads to a collision. `containment` is the factor of Table D-9 of the FRA's report,
/// since the data behind `p_intrusion` know no barriers.
inline double p_adjacent_collision(const CollisionModel& model, double p_intrusion, double containment,
                                   double p_second_train) {
  return model.p_towards * p_intrusion * containment * p_second_train;
}

}  // namespace railrisk
