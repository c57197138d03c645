#include "railrisk/network/shared_lanes.h"

#include <algorithm>

#include "railrisk/network/companions.h"

namespace railrisk {

std::vector<Stretch> own_lanes(const std::vector<Track>& tracks, const EdgeIndex& index, std::size_t track) {
  constexpr double same_route_m = 15;  // Room for an island platform.
  constexpr double same_count_m = 30;  // Twin tunnels lie farther apart, and both carry the route's count.
  constexpr double step_m = 10;
  constexpr double shortest_m = 100;  // Less is a crossover, or the start of a branch.
  const Track& own = tracks[track];
  const double length_m = own.line.length_m();
  const auto steps = static_cast<std::size_t>(std::ceil(length_m / step_m));
  const auto at_m = [&](double step) { return length_m * (step / static_cast<double>(steps)); };

  std::vector<int> lines(steps, 1);
  for (const Companion& companion :
       find_companions(tracks, index, track, {.farthest_m = same_count_m, .max_angle_degrees = 15},
                       [&](std::size_t other) { return tracks[other].main == own.main; })) {
    const double reach_m = tracks[companion.track].lanes == own.lanes ? same_count_m : same_route_m;
    for (auto i = static_cast<std::size_t>(companion.from_m() / step_m); i < steps; ++i) {
      const double middle_m = at_m(static_cast<double>(i) + 0.5);
      if (middle_m >= companion.to_m()) break;
      const double apart_m = std::abs(companion.at(middle_m).offset_m);
      if (middle_m >= companion.from_m() && apart_m >= same_place_m && apart_m <= reach_m) ++lines[i];
    }
  }

  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i < steps; ++i) {
    const auto lanes = static_cast<std::size_t>(std::max(1, own.lanes / lines[i]));
    if (stretches.empty() || stretches.back().state != lanes)
      stretches.push_back({.from_m = at_m(static_cast<double>(i)), .state = lanes});
    stretches.back().to_m = at_m(static_cast<double>(i + 1));
  }
  return smooth(stretches, shortest_m);
}

}  // namespace railrisk
