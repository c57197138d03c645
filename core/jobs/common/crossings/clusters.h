#pragma once

#include <vector>

#include "railrisk/base/feedback.h"
#include "railrisk/base/geometry.h"

namespace railrisk {

struct GroupedPoint {
  std::size_t group = 0;
  Point position;
};

/// The sets of two or more points of one group that are linked by steps of at most `distance_m` on the
/// ground. Each holds indexes into `points`, ascending. The sets do not depend on the order of the points.
std::vector<std::vector<std::size_t>> chained_clusters(const std::vector<GroupedPoint>& points,
                                                       const Crs& crs, double distance_m, Feedback& feedback);

}  // namespace railrisk
