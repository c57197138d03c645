#include "railrisk/jobs/assess/crossing_join.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/parallel.h"
#include "railrisk/network/snapping.h"

namespace railrisk {

namespace {

/// `maps_other_tracks`: a source of main lines alone does not show that a crossing has no other track.
TracksMet describe_tracks(const std::vector<std::size_t>& tracks, const TrackSet& set, const Network& network,
                          bool maps_other_tracks) {
  TracksMet met{.main_tracks = 0, .other_tracks = 0, .trains_per_day = 0};
  bool counts_known = true;
  for (const std::size_t index : tracks) {
    const Track& track = network.tracks[index];
    const TrackInputs& inputs = set.inputs[track.row];
    met.max_speed = std::max(met.max_speed, inputs.max_speed);
    *(track.main ? met.main_tracks : met.other_tracks) += track.lanes;
    counts_known &= inputs.kind && (inputs.track_count || !track.main || tracks.size() > 1);
    if (met.trains_per_day && inputs.trains_per_day) {
      *met.trains_per_day += *inputs.trains_per_day * track.lanes;
    } else {
      met.trains_per_day.reset();
    }
    if (inputs.passenger_only.value_or(false)) met.passenger_line = true;
  }
  // A siding's speed says nothing of the trains on the main line beside it.
  const auto is_main_without_speed = [&](std::size_t index) {
    return network.tracks[index].main && !set.inputs[network.tracks[index].row].max_speed;
  };
  const auto is_main_with_speed = [&](std::size_t index) {
    return network.tracks[index].main && !is_main_without_speed(index);
  };
  if (std::ranges::any_of(tracks, is_main_without_speed) && std::ranges::none_of(tracks, is_main_with_speed))
    met.max_speed.reset();
  if (!counts_known) met.main_tracks.reset();
  if (!counts_known || !maps_other_tracks) met.other_tracks.reset();
  return met;
}

std::vector<Vec3> nodes_of(const Crossing& crossing, const Measurer& measurer) {
  std::vector<Vec3> nodes;
  for (const Point& position : crossing.positions) {
    if (const std::optional<Vec3> place = measurer.place(position)) nodes.push_back(*place);
  }
  return nodes;
}

std::string why_not_joined(const Network& network, std::span<const Vec3> nodes, double snap_m, bool by_node) {
  if (nodes.empty()) return "It has no position";
  if (by_node) return "Its node is on none of the tracks";
  if (!tracks_crossed(network, nodes, snap_m, true).empty())
    return fmt::format("It records no main track, and only main tracks pass within {} m", snap_m);
  if (!network.index.tracks_near(nodes.front(), snap_m).empty())
    return fmt::format("Only bridges or tunnels pass within {} m", snap_m);
  return fmt::format("No track passes within {} m", snap_m);
}

/// The one or two segments that end at the cut nearest to `at_m`.
std::span<Segment> segments_meeting(std::span<Segment> of_track, double at_m) {
  const auto is_before = [at_m](const Segment& segment) {
    return (segment.from_m + segment.to_m) / 2 < at_m;
  };
  const auto after = std::ranges::partition_point(of_track, is_before);
  return {after == of_track.begin() ? after : after - 1, after == of_track.end() ? after : after + 1};
}

}  // namespace

std::vector<std::size_t> distinct_tracks(const std::vector<Approach>& joins, const Network& network) {
  std::vector<std::size_t> tracks;
  for (auto join = joins.begin(); join != joins.end(); ++join) {
    const Leg& leg = network.routes.leg_of_track[join->track];
    const auto is_same_track = [&](const Approach& earlier) {
      const Leg& other = network.routes.leg_of_track[earlier.track];
      return other.route == leg.route &&
             std::abs(other.to_route_m(earlier.at_m) - leg.to_route_m(join->at_m)) < 2 * same_place_m;
    };
    if (std::none_of(joins.begin(), join, is_same_track)) tracks.push_back(join->track);
  }
  return tracks;
}

Joins join_crossings(CrossingSet& crossings, const TrackSet& set, const Network& network, double snap_m,
                     JobContext& context) {
  const Measurer measurer(crossings.records.crs.known() ? crossings.records.crs : network.crs);
  const bool maps_other_tracks = !std::ranges::all_of(network.tracks, &Track::main);
  // Within OpenStreetMap, a crossing is a vertex of its tracks. One that is only near a track is another's.
  const double on_way_m = context.settings().number("crossings.on_way_m");
  const bool by_node =
      on_way_m > 0 && crossings.records.preset.starts_with("osm") && set.records.preset.starts_with("osm");
  Joins joins(crossings.crossings.size());
  parallel_for(joins.size(), context.feedback(), [&](std::size_t i) {
    Crossing& crossing = crossings.crossings[i];
    const std::vector<Vec3> nodes = nodes_of(crossing, measurer);
    joins[i] = by_node ? tracks_through(network, nodes, on_way_m, snap_m)
                       : tracks_crossed(network, nodes, snap_m, crossing.inputs.main_tracks != 0);
    if (joins[i].empty()) {
      context.findings().add(crossings.records.finding(
          crossing.row, "no_track_in_reach", Action::Noted,
          why_not_joined(network, nodes, snap_m, by_node) + ". It is scored, but adds to no segment."));
      return;
    }
    crossing.place.track_id = set.records.id(network.tracks[joins[i].front().track].row);
    crossing.place.offset_m = joins[i].front().distance_m;
    const Leg& leg = network.routes.leg_of_track[joins[i].front().track];
    crossing.place.route = leg.route + 1;
    crossing.place.route_m = leg.to_route_m(joins[i].front().at_m);
    derive_from_tracks(crossing,
                       describe_tracks(distinct_tracks(joins[i], network), set, network, maps_other_tracks));
  });
  return joins;
}

std::vector<std::vector<double>> crossing_cuts_m(const Joins& joins, std::size_t tracks) {
  std::vector<std::vector<double>> cuts_m(tracks);
  for (const std::vector<Approach>& of_crossing : joins) {
    for (const Approach& join : of_crossing) cuts_m[join.track].push_back(join.at_m);
  }
  return cuts_m;
}

std::vector<Segment*> segments_at_crossing(const std::vector<Approach>& joins, Segments& segments) {
  std::vector<Segment*> meeting;
  for (const Approach& join : joins) {
    for (Segment& segment : segments_meeting(segments.of_track(join.track), join.at_m))
      meeting.push_back(&segment);
  }
  return meeting;
}

void share_crossing_risk(const CrossingSet& crossings, const Joins& joins, Segments& segments) {
  for (std::size_t i = 0; i < joins.size(); ++i) {
    const std::vector<Segment*> meeting = segments_at_crossing(joins[i], segments);
    const Crossing& crossing = crossings.crossings[i];
    for (Segment* segment : meeting) {
      segment->lc_accidents += crossing.risk.accidents_per_year / static_cast<double>(meeting.size());
      segment->lc_derailments += crossing.risk.derailments_per_year / static_cast<double>(meeting.size());
      segment->lc_level = std::max(segment->lc_level, crossing.level);
    }
  }
}

}  // namespace railrisk
