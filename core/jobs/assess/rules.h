#pragma once

#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/models/ata/index.h"
#include "railrisk/network/companions.h"
#include "railrisk/network/curves.h"

namespace railrisk {

/// A spacing from geometry is rounded to this. Otherwise tracks drawn exactly 15 ft apart would fall on
/// either side of that limit with the scale of the map projection.
inline constexpr double measuring_step_m = 0.01;

/// The settings of `assess` that steer cutting and the ATA index.
struct AssessRules {
  double max_length_m = 0;
  double min_length_m = 0;
  double snap_m = 0;
  AdjacencyRule adjacency;
  CurveRule curves;
  double gradient_limit = 0;  ///< A ratio.
  double gradient_window_m = 0;
  double rounding_m = 0;  ///< 0 to find it from the coordinates.
  double max_rounding_m = 0;
  PresenceFrom presence = PresenceFrom::Adjacent;
};

std::vector<SettingSpec> assess_rule_settings();
AssessRules assess_rules(const Settings& settings);

}  // namespace railrisk
