#include "railrisk/network/cutting.h"

#include <algorithm>

namespace railrisk {

std::vector<double> piece_ends_m(double length_m, std::vector<double> cuts_m, double max_length_m) {
  std::ranges::sort(cuts_m);
  std::vector<double> ends_m{0};
  const auto extend_to = [&](double end_m) {
    // A line drawn 1000 m long is not cut in two for a rounding error.
    constexpr double slack_m = 1e-6;
    const double start_m = ends_m.back();
    const int count =
        max_length_m > 0 ? static_cast<int>(std::ceil((end_m - start_m - slack_m) / max_length_m)) : 1;
    for (int i = 1; i < count; ++i) ends_m.push_back(start_m + (end_m - start_m) * i / count);
    ends_m.push_back(end_m);
  };
  for (const double cut_m : cuts_m) {
    if (cut_m - ends_m.back() >= same_place_m && length_m - cut_m >= same_place_m) extend_to(cut_m);
  }
  extend_to(length_m);
  return ends_m;
}

ZoneFinder::ZoneFinder(const ZoneMap* map, const Crs& crs)
    : map_(map), to_map_(crs, map ? map->crs() : crs), map_in_degrees_(map && is_in_degrees(map->crs())) {}

Steps<ZoneIndex> ZoneFinder::along(const MeasuredLine& line) const {
  if (!map_) return Steps<ZoneIndex>();
  Line points = line.points;
  to_map_.apply(points);
  if (map_in_degrees_) unwrap_longitudes(points);
  const std::vector<ZoneRun> runs = map_->along(points);
  Steps<ZoneIndex> steps(runs.front().zone);
  for (std::size_t i = 1; i < runs.size(); ++i) steps.change(line.distance_to(runs[i - 1].end), runs[i].zone);
  return steps;
}

ZoneIndex ZoneFinder::at(Point point) const { return map_ ? map_->at(to_map_(point)) : std::nullopt; }

}  // namespace railrisk
