#pragma once

#include <string>

#include "railrisk/jobs/job.h"
#include "railrisk/network/polygons/shapes.h"

namespace railrisk {

/// Where an input lies. The bounds are empty if it has no positions.
struct InputExtent {
  std::string input;
  Bounds lon_lat;
};

InputExtent input_extent(const std::string& input, const Bounds& bounds, const Crs& crs);
InputExtent input_extent(const std::string& input, const Records& records);

/// Throws Error, giving both extents, if two inputs lie further apart than `slack_degrees`.
void require_meeting(const JobContext& context, const InputExtent& a, const InputExtent& b,
                     double slack_degrees = 0);

}  // namespace railrisk
