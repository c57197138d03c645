#include "railrisk/network/snapping.h"

#include <algorithm>
#include <tuple>

namespace railrisk {

namespace {

std::vector<Approach> nearest_first(const Network& network, std::span<const Vec3> nodes, double snap_m) {
  std::vector<Approach> found;
  for (const Vec3& node : nodes) {
    for (const Approach& approach : network.index.tracks_near(node, snap_m)) {
      const auto known = std::ranges::find(found, approach.track, &Approach::track);
      if (known == found.end()) {
        found.push_back(approach);
      } else if (approach.distance_m < known->distance_m) {
        *known = approach;
      }
    }
  }
  std::ranges::sort(found, {}, [](const Approach& a) { return std::tuple(a.distance_m, a.track); });
  return found;
}

bool continues(const Network& network, const Approach& farther, const Approach& nearer, double snap_m) {
  const MeasuredLine& line = network.tracks[farther.track].line;
  const Vec3 place = line.place_at(farther.at_m);
  if (distance(place, network.tracks[nearer.track].line.place_at(nearer.at_m)) < same_place_m) return false;

  const Leg& a = network.routes.leg_of_track[farther.track];
  const Leg& b = network.routes.leg_of_track[nearer.track];
  if (a.route == b.route && std::abs(a.to_route_m(farther.at_m) - b.to_route_m(nearer.at_m)) <= 2 * snap_m)
    return true;

  // A branch that leaves the nearer track beyond the road comes closest to the crossing at its own end.
  if (farther.at_m > 0 && farther.at_m < line.length_m()) return false;
  const std::vector<Approach> touching = network.index.tracks_near(place, same_place_m);
  return std::ranges::count(touching, nearer.track, &Approach::track) > 0;
}

std::vector<Approach> without_continuations(const Network& network, const std::vector<Approach>& found,
                                            double snap_m) {
  std::vector<Approach> kept;
  for (auto farther = found.begin(); farther != found.end(); ++farther) {
    const auto is_continued = [&](const Approach& nearer) {
      return continues(network, *farther, nearer, snap_m);
    };
    if (std::none_of(found.begin(), farther, is_continued)) kept.push_back(*farther);
  }
  return kept;
}

}  // namespace

std::vector<Approach> tracks_crossed(const Network& network, std::span<const Vec3> nodes, double snap_m,
                                     bool has_main_track) {
  const auto cannot_be_crossed = [&](const Approach& approach) {
    const Track& track = network.tracks[approach.track];
    return track.bridge || track.tunnel || (track.main && !has_main_track);
  };
  std::vector<Approach> found = nearest_first(network, nodes, snap_m);
  // Continuations go first, so that the ramp of a flyover goes with its bridge.
  std::vector<Approach> crossed = without_continuations(network, found, snap_m);
  std::erase_if(crossed, cannot_be_crossed);
  if (!crossed.empty()) return crossed;

  // Nothing else is there: the crossing was placed a little off, on a short bridge next to the road.
  std::erase_if(found, cannot_be_crossed);
  return without_continuations(network, found, snap_m);
}

std::vector<Approach> tracks_through(const Network& network, std::span<const Vec3> nodes, double on_line_m,
                                     double snap_m) {
  const auto is_off_the_ground = [&](const Approach& approach) {
    return network.tracks[approach.track].bridge || network.tracks[approach.track].tunnel;
  };
  std::vector<Approach> found = nearest_first(network, nodes, on_line_m);
  if (!std::ranges::all_of(found, is_off_the_ground)) std::erase_if(found, is_off_the_ground);
  return without_continuations(network, found, snap_m);
}

}  // namespace railrisk
