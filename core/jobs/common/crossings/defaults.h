#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "railrisk/jobs/common/crossings/crossing.h"

namespace railrisk {

/// What stands in for a crossing's unknown inputs: the settings `crossings.defaults.*`.
struct CrossingDefaults {
  struct ForDevice {
    double aadt = 0;
    double through_trains = 0;
    Speed max_speed;
  };

  std::array<ForDevice, 3> by_device;
  CrossingInputs plain;  ///< The defaults that depend on no other field.
  double private_aadt = 0;
  double switching_trains = 0;
  double switching_only_trains = 0;
  Speed switching_speed;
  double daylight_share = 0;
  int main_tracks = 0;
  int other_tracks = 0;
  int lanes = 0;
  double four_lanes_from_aadt = 0;
  double paved_from_aadt = 0;
  double urban_from_aadt = 0;
  double history_years = 0;
};

CrossingDefaults crossing_defaults(const Settings& settings);

/// Fills each unknown input that enters a result, and marks it as derived or assumed.
void fill_unknowns(Crossing& crossing, const CrossingDefaults& defaults);

}  // namespace railrisk
