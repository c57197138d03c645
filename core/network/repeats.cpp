#include "railrisk/network/repeats.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace railrisk {

namespace {

/// A track's vertices in the direction that does not depend on how it was drawn.
Line canonical_vertices(const Track& track) {
  Line forward;
  for (std::size_t i = 0; i < track.line.points.size(); ++i) {
    if (!track.line.added[i]) forward.push_back(track.line.points[i]);
  }
  const Line backward(forward.rbegin(), forward.rend());
  return std::min(forward, backward);
}

}  // namespace

void mark_repeats(std::vector<Track>& tracks) {
  // Only tracks with the same ends can be the same, and sorting by those alone is cheap.
  std::vector<std::tuple<Point, Point, std::size_t>> ends;
  ends.reserve(tracks.size());
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    const Line& points = tracks[i].line.points;
    ends.emplace_back(std::min(points.front(), points.back()), std::max(points.front(), points.back()), i);
  }
  std::ranges::sort(ends);

  for (std::size_t first = 0, last = 0; first < ends.size(); first = last) {
    const auto same_ends = [&](std::size_t i) {
      return std::get<0>(ends[i]) == std::get<0>(ends[first]) &&
             std::get<1>(ends[i]) == std::get<1>(ends[first]);
    };
    while (last < ends.size() && same_ends(last)) ++last;
    if (last - first == 1) continue;

    std::vector<std::pair<Line, std::size_t>> group;
    for (std::size_t i = first; i < last; ++i) {
      const std::size_t track = std::get<2>(ends[i]);
      group.emplace_back(canonical_vertices(tracks[track]), track);
    }
    std::ranges::sort(group);
    for (std::size_t i = 1; i < group.size(); ++i) {
      const std::size_t before = group[i - 1].second;
      if (group[i].first == group[i - 1].first)
        tracks[group[i].second].repeats = tracks[before].repeats.value_or(before);
    }
  }
}

}  // namespace railrisk
