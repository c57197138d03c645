#include "railrisk/network/routes.h"

#include <algorithm>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

/// Twice the track's number for its start, and one more for its end.
using End = std::size_t;

End other_end(End end) { return end ^ 1U; }

Vec3 place_of(const std::vector<Track>& tracks, End end) {
  const std::vector<Vec3>& places = tracks[end / 2].line.places;
  return end % 2 == 0 ? places.front() : places.back();
}

/// From the end into its track.
Vec3 heading_of(const std::vector<Track>& tracks, End end) {
  constexpr double sight_m = 20;
  const MeasuredLine& line = tracks[end / 2].line;
  const double inside_m = std::min(sight_m, line.length_m() / 2);
  return unit(line.place_at(end % 2 == 0 ? inside_m : line.length_m() - inside_m) - place_of(tracks, end));
}

struct Junction {
  std::optional<End> straightest;  ///< Of the ends that meet here, if it turns by less than a right angle.
  int arms = 1;                    ///< How many ways lead from here.
};

Junction junction_at(const std::vector<Track>& tracks, const EdgeIndex& index, End end) {
  Junction junction;
  if (tracks[end / 2].repeats) return junction;
  const Vec3 place = place_of(tracks, end);
  double least_cosine = 0;
  for (const Approach& approach : index.tracks_near(place, same_place_m)) {
    if (approach.track == end / 2) continue;
    int ends_here = 0;
    for (const End candidate : {2 * approach.track, 2 * approach.track + 1}) {
      if (distance(place_of(tracks, candidate), place) > same_place_m) continue;
      ++ends_here;
      const double cosine = dot(heading_of(tracks, end), heading_of(tracks, candidate));
      if (cosine < least_cosine) {
        least_cosine = cosine;
        junction.straightest = candidate;
      }
    }
    junction.arms += ends_here > 0 ? ends_here : 2;
  }
  return junction;
}

std::optional<End> continuation(const std::vector<Junction>& junctions, End end) {
  const std::optional<End> next = junctions[end].straightest;
  return next && junctions[*next].straightest == end ? next : std::nullopt;
}

void follow_route(const std::vector<Track>& tracks, const std::vector<Junction>& junctions, End start,
                  std::vector<bool>& used, Routes& found) {
  Route route;
  for (std::optional<End> end = start; end && !used[*end / 2];
       end = continuation(junctions, other_end(*end))) {
    const Leg leg{.route = found.routes.size(),
                  .track = *end / 2,
                  .start_m = route.legs.empty() ? 0 : route.length_m(),
                  .length_m = tracks[*end / 2].line.length_m(),
                  .reversed = *end % 2 == 1};
    used[leg.track] = true;
    route.legs.push_back(leg);
    found.leg_of_track[leg.track] = leg;
  }
  if (!route.legs.empty()) found.routes.push_back(std::move(route));
}

}  // namespace

Routes find_routes(const std::vector<Track>& tracks, const EdgeIndex& index, Feedback& feedback) {
  std::vector<Junction> junctions(2 * tracks.size());
  parallel_for(junctions.size(), feedback,
               [&](End end) { junctions[end] = junction_at(tracks, index, end); });

  Routes found{.leg_of_track = std::vector<Leg>(tracks.size())};
  std::vector<bool> used(tracks.size());
  for (End end = 0; end < junctions.size(); ++end) {
    if (continuation(junctions, end)) continue;
    follow_route(tracks, junctions, end, used, found);
    if (junctions[end].arms >= 3)
      found.turnouts.push_back({end / 2, end % 2 == 0 ? 0 : tracks[end / 2].line.length_m()});
  }
  // What is left are rings, which have no free end.
  for (End end = 0; end < junctions.size(); end += 2) follow_route(tracks, junctions, end, used, found);
  return found;
}

}  // namespace railrisk
