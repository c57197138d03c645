#pragma once

#include <optional>
#include <vector>

#include "railrisk/jobs/common/zones/named_polygons.h"
#include "railrisk/jobs/job.h"

namespace railrisk {

/// A figure for each region.
struct RegionValues {
  std::vector<std::optional<double>> values;  ///< Empty if no input has this figure.

  bool given() const { return !values.empty(); }
  std::optional<double> of(int region) const { return given() ? values[region] : std::nullopt; }
};

struct RegionTraffic {
  RegionValues rail_miles;
  RegionValues traffic;  ///< The one in `exposure`.
  RegionValues tons;
  RegionValues ton_miles;
  RegionValues carloads;
};

InputSpec traffic_input();

/// Joins the input `traffic` to the regions, which may be null. Without it, only their own `traffic` field.
RegionTraffic read_region_traffic(JobContext& context, const NamedPolygons* regions);

}  // namespace railrisk
