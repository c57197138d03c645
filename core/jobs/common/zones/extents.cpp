#include "railrisk/jobs/common/zones/extents.h"

#include <fmt/format.h>

#include "railrisk/network/polygons/longitudes.h"

namespace railrisk {

InputExtent input_extent(const std::string& input, const Bounds& bounds, const Crs& crs) {
  return {input, bounds.empty() || !crs.known() ? Bounds() : lon_lat_extent(bounds, crs)};
}

InputExtent input_extent(const std::string& input, const Records& records) {
  Bounds bounds;
  for (const Geometry& geometry : records.geometry) {
    bounds.add(geometry.points);
    for (const Line& line : geometry.lines) bounds.add(line);
  }
  return input_extent(input, bounds, records.crs);
}

void require_meeting(const JobContext& context, const InputExtent& a, const InputExtent& b,
                     double slack_degrees) {
  if (a.lon_lat.empty() || b.lon_lat.empty()) return;
  if (extents_meet(with_margin(a.lon_lat).grown(slack_degrees), with_margin(b.lon_lat))) return;
  const auto describe = [&](const InputExtent& extent) {
    const std::string path = context.has(extent.input) ? context.input(extent.input).path : "";
    return fmt::format("{}{}: {}.", extent.input, path.empty() ? "" : " (" + path + ")",
                       extent_in_words(extent.lon_lat));
  };
  throw Error(
      fmt::format("The {} and the {} do not overlap. {} {} If a coordinate system is wrong, give the "
                  "right one with --crs INPUT=EPSG:n.",
                  a.input, b.input, describe(a), describe(b)));
}

}  // namespace railrisk
