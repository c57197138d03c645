#include "railrisk/network/overlaps.h"

#include <algorithm>
#include <array>
#include <span>

#include "railrisk/base/parallel.h"
#include "railrisk/network/companions.h"

namespace railrisk {

namespace {

struct Closeness {
  double within_m;
  double at_least_m;
};

/// A track that leaves another on a radius r stays within d of it for sqrt(2 r d). These lengths are above
/// that for the widest turnouts, of 10 km, but for the last: no source draws a curve to a centimetre.
constexpr std::array<Closeness, 3> overlap_tests{{{same_place_m, 200}, {0.15, 60}, {0.01, 5}}};

using Span = std::pair<double, double>;

/// The length that the spans cover. It sorts them.
double covered_m(std::vector<Span>& spans) {
  std::ranges::sort(spans);
  double length_m = 0;
  double reached_m = 0;
  for (const auto& [from_m, to_m] : spans) {
    length_m += std::max(0.0, to_m - std::max(from_m, reached_m));
    reached_m = std::max(reached_m, to_m);
  }
  return length_m;
}

/// Where the track lies on one other line, by the first test that finds enough.
std::vector<Span> shared_spans(std::span<const Companion> of_one_line) {
  for (const Closeness& test : overlap_tests) {
    std::vector<Span> spans;
    for (const Companion& companion : of_one_line) {
      for (std::size_t i = 1; i < companion.sightings.size(); i += 2) {
        const Sighting& from = companion.sightings[i - 1];
        const Sighting& to = companion.sightings[i];
        if (std::max(std::abs(from.offset_m), std::abs(to.offset_m)) <= test.within_m)
          spans.emplace_back(from.at_m, to.at_m);
      }
    }
    if (covered_m(spans) >= test.at_least_m) return spans;
  }
  return {};
}

Overlaps overlaps_of(const Network& network, std::size_t track) {
  const std::vector<Companion> companions = find_companions(
      network.tracks, network.index, track, {.farthest_m = same_place_m, .max_angle_degrees = 10},
      [track](std::size_t other) { return other < track; });
  Overlaps found;
  std::vector<Span> all;
  for (auto first = companions.begin(); first != companions.end();) {
    const std::size_t other = first->track;
    const auto last =
        std::find_if(first, companions.end(), [other](const Companion& c) { return c.track != other; });
    std::vector<Span> spans = shared_spans({first, last});
    first = last;
    if (spans.empty()) continue;
    const auto [from_m, to_m] = spans[spans.size() / 2];
    found.pairs.push_back({track, other, (from_m + to_m) / 2, covered_m(spans)});
    all.insert(all.end(), spans.begin(), spans.end());
  }
  found.length_m = covered_m(all);
  return found;
}

}  // namespace

Overlaps find_overlaps(const Network& network, Feedback& feedback) {
  std::vector<Overlaps> by_track(network.tracks.size());
  parallel_for(by_track.size(), feedback, [&](std::size_t track) {
    if (!network.tracks[track].repeats) by_track[track] = overlaps_of(network, track);
  });
  Overlaps all;
  for (const Overlaps& own : by_track) {
    all.pairs.insert(all.pairs.end(), own.pairs.begin(), own.pairs.end());
    all.length_m += own.length_m;
  }
  return all;
}

}  // namespace railrisk
