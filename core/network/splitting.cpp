#include "railrisk/network/splitting.h"

namespace railrisk {

namespace {

MeasuredLine measured_part(const MeasuredLine& line, double from_m, double to_m) {
  MeasuredLine part;
  const auto add = [&](Point point, Vec3 place, double m, bool added) {
    part.points.push_back(point);
    part.places.push_back(place);
    part.along_m.push_back(m - from_m);
    part.added.push_back(added);
  };
  // A new end is no vertex of the source, and must not pass for one when curves are measured.
  add(line.point_at(from_m), line.place_at(from_m), from_m, from_m > 0);
  constexpr double apart_m = 1e-3;
  for (std::size_t i = line.edge_at(from_m) + 1; i < line.points.size() && line.along_m[i] < to_m - apart_m;
       ++i) {
    if (line.along_m[i] > from_m + apart_m)
      add(line.points[i], line.places[i], line.along_m[i], line.added[i]);
  }
  add(line.point_at(to_m), line.place_at(to_m), to_m, to_m < line.length_m());
  return part;
}

Approach on_part(Approach place, const std::vector<Track>& tracks,
                 const std::vector<std::size_t>& first_part) {
  const std::size_t last = first_part[place.track + 1] - 1;
  for (place.track = first_part[place.track];
       place.track < last && place.at_m > tracks[place.track].line.length_m(); ++place.track)
    place.at_m -= tracks[place.track].line.length_m();
  return place;
}

Routes split_routes(const Routes& whole, const std::vector<Track>& tracks,
                    const std::vector<std::size_t>& first_part) {
  Routes split{.routes = std::vector<Route>(whole.routes.size()),
               .leg_of_track = std::vector<Leg>(tracks.size())};
  for (const Route& route : whole.routes) {
    for (const Leg& leg : route.legs) {
      const std::size_t count = first_part[leg.track + 1] - first_part[leg.track];
      double start_m = leg.start_m;
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t track = first_part[leg.track] + (leg.reversed ? count - 1 - i : i);
        split.leg_of_track[track] = {leg.route, track, start_m, tracks[track].line.length_m(), leg.reversed};
        split.routes[leg.route].legs.push_back(split.leg_of_track[track]);
        start_m += tracks[track].line.length_m();
      }
    }
  }
  for (const Turnout& turnout : whole.turnouts) {
    const Approach place = on_part({turnout.track, turnout.at_m}, tracks, first_part);
    split.turnouts.push_back({place.track, place.at_m});
  }
  return split;
}

}  // namespace

Approach on_original(const Network& network, std::size_t track, double m) {
  const Track& own = network.tracks[track];
  if (!own.repeats) return {track, m};
  const MeasuredLine& original = network.tracks[*own.repeats].line;
  const Vec3 here = own.line.place_at(m);
  const double reversed_m = original.length_m() - m;
  const bool reversed = distance(here, original.place_at(reversed_m)) < distance(here, original.place_at(m));
  return {*own.repeats, reversed ? reversed_m : m};
}

RoutePlace route_place(const Network& network, std::size_t track, double m) {
  const Approach place = on_original(network, track, m);
  const Leg& leg = network.routes.leg_of_track[place.track];
  return {leg.route, leg.to_route_m(place.at_m)};
}

Approach SplitNetwork::moved(Approach place) const { return on_part(place, network->tracks, first_part); }

SplitNetwork split_network(const Network& whole, const std::vector<std::vector<TrackPart>>& parts) {
  std::vector<Track> tracks;
  std::vector<std::size_t> first_part{0};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    double from_m = 0;
    for (const TrackPart& part : parts[i]) {
      Track track = whole.tracks[i];
      if (parts[i].size() > 1) track.line = measured_part(track.line, from_m, part.to_m);
      track.start_m += from_m;
      track.lanes = part.lanes;
      if (track.repeats)
        track.repeats = on_part(on_original(whole, i, (from_m + part.to_m) / 2), tracks, first_part).track;
      tracks.push_back(std::move(track));
      from_m = part.to_m;
    }
    first_part.push_back(tracks.size());
  }
  Routes routes = split_routes(whole.routes, tracks, first_part);
  return {std::make_unique<const Network>(whole.crs, std::move(tracks), std::move(routes)),
          std::move(first_part)};
}

}  // namespace railrisk
