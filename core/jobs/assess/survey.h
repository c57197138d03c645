#pragma once

#include <optional>
#include <vector>

#include "railrisk/jobs/assess/rules.h"
#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/network/network.h"
#include "railrisk/network/profile.h"

namespace railrisk {

struct RouteSurvey {
  Steps<std::optional<bool>> curved;
  Steps<std::optional<bool>> on_gradient;
  Profile profile;
};

/// What the geometry and the DEM tell about the network, and how far they can be trusted.
struct Survey {
  std::vector<RouteSurvey> routes;
  /// How far a measured spacing may be out because coordinates were rounded; 0 if they are fine enough.
  double rounding_m = 0;
  /// The least spacing at which the DEM can tell two tracks' heights apart.
  std::optional<double> heights_resolved_from_m;
};

/// `dem` may be null. A source that is too coarse gives unknowns, and a finding that says so.
Survey survey_network(const Network& network, const Elevation* dem, const AssessRules& rules,
                      JobContext& context);

}  // namespace railrisk
