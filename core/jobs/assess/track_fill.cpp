#include "railrisk/jobs/assess/track_fill.h"

#include <fmt/format.h>

#include <set>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/common/tracks/track_network.h"

namespace railrisk {

namespace {

/// A value of the crossing's own record, on a main track.
template <class Value>
std::optional<Value> recorded(const RouteCrossing& at, CrossingInput input,
                              std::optional<Value> CrossingInputs::*member) {
  const Crossing& crossing = *at.crossing;
  if (!at.on_main_track || crossing.derived.has(input) || crossing.assumed.has(input)) return std::nullopt;
  return crossing.inputs.*member;
}

std::optional<int> recorded_main_tracks(const RouteCrossing& at) {
  const std::optional<int> count = recorded(at, CrossingInput::MainTracks, &CrossingInputs::main_tracks);
  return count > 0 ? count : std::nullopt;
}

/// The tracks that the line stands for. Where several lines are drawn, the count does not say which has more.
std::optional<int> recorded_track_count(const RouteCrossing& at) {
  const std::optional<int> count = recorded_main_tracks(at);
  if (!count || at.main_tracks_drawn == 1) return count;
  return *count <= at.main_tracks_drawn ? std::optional(1) : std::nullopt;
}

std::optional<Speed> recorded_speed(const RouteCrossing& at) {
  return recorded(at, CrossingInput::MaxSpeed, &CrossingInputs::max_speed);
}

std::optional<bool> recorded_signals(const RouteCrossing& at) {
  return at.on_main_track ? at.crossing->inputs.signalled : std::nullopt;
}

/// A crossing counts the trains of all its tracks. Inventories write 0 where nobody has counted.
std::optional<CountedTrains> recorded_trains(const RouteCrossing& at) {
  const CrossingInputs& inputs = at.crossing->inputs;
  if (!at.on_main_track) return std::nullopt;
  std::optional<double> through = stated_through_trains(inputs);
  if (const auto all = recorded(at, CrossingInput::Trains, &CrossingInputs::trains_per_day); all && !through)
    through = *all - inputs.switching_trains.value_or(0);
  if (!through || *through <= 0 || at.crossing->assumed.has(CrossingInput::Trains)) return std::nullopt;
  return CountedTrains{*through, inputs.passenger_trains, at.main_tracks_drawn - at.lanes};
}

/// Small differences are usual: a crossing has its own speed limit, and counts are of different years.
std::vector<std::string> contradictions(const RouteCrossing& at, const TrackInputs& given, bool every_track) {
  std::vector<std::string> found;
  if (const auto count = recorded_main_tracks(at);
      count && (given.track_count || every_track) && *count != at.main_tracks_drawn)
    found.push_back(fmt::format("{} main tracks against {}", *count, at.main_tracks_drawn));
  if (const auto trains = recorded_trains(at);
      trains && given.trains_per_day && (given.track_count || recorded_track_count(at).value_or(1) == 1)) {
    const double on_each = trains->on_each_track(at.lanes).all;
    const auto [few, many] = std::minmax(on_each, *given.trains_per_day);
    if (many > 2 * few + 1)
      found.push_back(
          fmt::format("{:.3g} trains a day on a track against {:.3g}", on_each, *given.trains_per_day));
  }
  if (const auto speed = recorded_speed(at); speed && given.max_speed) {
    const auto [slow, fast] = std::minmax({speed->mph(), given.max_speed->mph()});
    if (fast > 1.25 * slow + 5)
      found.push_back(fmt::format("{:.0f} mph against {:.0f}", speed->mph(), given.max_speed->mph()));
  }
  if (const auto signalled = recorded_signals(at);
      signalled && given.signalled && signalled != given.signalled)
    found.emplace_back(*signalled ? "signals against none" : "no signals against signals");
  return found;
}

/// Once for each track.
void report_contradictions(const Assessment& all, const RouteCrossings& routes, JobContext& context) {
  parallel_for(routes.size(), context.feedback(), [&](std::size_t route) {
    std::set<std::size_t> reported;
    for (const RouteCrossing& at : routes[route]) {
      if (reported.contains(at.join.track)) continue;
      const Track& track = all.network->tracks[at.join.track];
      const std::vector<std::string> found =
          contradictions(at, all.set.inputs[track.row], all.every_track_drawn);
      if (found.empty()) continue;
      reported.insert(at.join.track);
      context.findings().add(
          finding_on(all.set, track, at.join.at_m, "crossing_disagrees", Action::Noted,
                     fmt::format("Crossing {} records {} in the tracks, whose value was used.",
                                 at.crossing->id, join(found, ", and "))));
    }
  });
}

class Filler {
 public:
  Filler(const Assessment& all, const RouteCrossings& routes, const Settings& settings)
      : all_(all),
        shortest_m_(std::max(settings.number("segments.min_length_m"), 2 * same_place_m)),
        counts_(routes, settings.number("tracks.fill_reach_m"), recorded_track_count),
        speeds_(routes, settings.number("tracks.fill_reach_m"), recorded_speed),
        signals_(routes, settings.number("tracks.fill_reach_m"), recorded_signals) {}

  void divide(std::size_t track, std::vector<TrackPart>& parts, std::vector<TrackFill>& fills) const {
    const Track& whole = all_.network->tracks[track];
    const double length_m = whole.line.length_m();
    double from_m = 0;
    for (const double to_m : possible_ends_m(track)) {
      if (to_m < length_m && (to_m - from_m < shortest_m_ || length_m - to_m < shortest_m_)) continue;
      const TrackFill fill = fill_at(track, (from_m + to_m) / 2);
      if (fills.empty() || fill != fills.back()) {
        fills.push_back(fill);
        parts.push_back({.lanes = fill.track_count.value_or(whole.lanes)});
      }
      from_m = parts.back().to_m = to_m;
    }
  }

 private:
  struct Gaps {
    bool count;
    bool speed;
    bool signals;
  };

  Gaps gaps_of(std::size_t track) const {
    const Track& whole = all_.network->tracks[track];
    const TrackInputs& given = all_.set.inputs[whole.row];
    return {whole.main && !given.track_count && !all_.every_track_drawn,
            whole.main && !given.max_speed && !given.avg_speed,
            whole.main && !given.signalled && !given.control};
  }

  TrackFill fill_at(std::size_t track, double m) const {
    const Gaps gaps = gaps_of(track);
    const RoutePlace place = route_place(*all_.network, track, m);
    return {gaps.count ? counts_.at(place) : std::nullopt, gaps.speed ? speeds_.at(place) : std::nullopt,
            gaps.signals ? signals_.at(place) : std::nullopt};
  }

  std::vector<double> possible_ends_m(std::size_t track) const {
    const double length_m = all_.network->tracks[track].line.length_m();
    const RoutePlace start = route_place(*all_.network, track, 0);
    const auto [low_m, high_m] = std::minmax({start.m, route_place(*all_.network, track, length_m).m});
    const Gaps gaps = gaps_of(track);
    std::vector<double> ends_m;
    if (gaps.count) counts_.add_changes(start.route, low_m, high_m, ends_m);
    if (gaps.speed) speeds_.add_changes(start.route, low_m, high_m, ends_m);
    if (gaps.signals) signals_.add_changes(start.route, low_m, high_m, ends_m);
    for (double& m : ends_m) m = std::abs(m - start.m);
    std::erase_if(ends_m, [&](double m) { return m >= length_m; });
    std::ranges::sort(ends_m);
    ends_m.push_back(length_m);
    return ends_m;
  }

  const Assessment& all_;
  double shortest_m_;
  AlongRoutes<int> counts_;
  AlongRoutes<Speed> speeds_;
  AlongRoutes<bool> signals_;
};

}  // namespace

std::vector<SettingSpec> track_fill_settings() {
  return {{.key = "tracks.fill_from_crossings",
           .default_value = true,
           .help = "A main line that lacks its number of tracks, trains, speed or signalling takes them from "
                   "the nearest crossing on its route."},
          {.key = "tracks.fill_reach_m",
           .default_value = 5000.0,
           .help = "How far along the route a crossing's values and names reach.",
           .min = 10,
           .max = 100000},
          {.key = "tracks.every_track_drawn",
           .default_value = "auto",
           .help = "Whether the source has a line for each track, so that a line with nothing beside it is a "
                   "single track. auto is yes for OpenStreetMap and Overture.",
           .choices = {"auto", "yes", "no"}}};
}

bool draws_every_track(const TrackSet& set, const Settings& settings) {
  if (const std::string& stated = settings.text("tracks.every_track_drawn"); stated != "auto")
    return stated == "yes";
  return std::ranges::all_of(set.records.files, [](const RecordFile& file) {
    return file.preset.starts_with("osm") || file.preset.starts_with("overture");
  });
}

void fill_from_crossings(Assessment& assessment, const RouteCrossings& routes, Joins& joins,
                         JobContext& context) {
  if (!context.settings().flag("tracks.fill_from_crossings")) return;
  report_contradictions(assessment, routes, context);
  const std::vector<Track>& tracks = assessment.network->tracks;
  const Filler filler(assessment, routes, context.settings());
  std::vector<std::vector<TrackPart>> parts(tracks.size());
  std::vector<std::vector<TrackFill>> fills(tracks.size());
  parallel_for(tracks.size(), context.feedback(),
               [&](std::size_t i) { filler.divide(i, parts[i], fills[i]); });
  bool changed = false;
  assessment.fills.clear();
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    changed |= parts[i].size() > 1 || parts[i].front().lanes != tracks[i].lanes;
    assessment.fills.insert(assessment.fills.end(), fills[i].begin(), fills[i].end());
  }
  if (!changed) return;
  SplitNetwork split = split_network(*assessment.network, parts);
  for (std::vector<Approach>& of_crossing : joins) {
    for (Approach& place : of_crossing) place = split.moved(place);
  }
  assessment.network = std::move(split.network);
}

AlongRoutes<CountedTrains> trains_along(const RouteCrossings& routes, const Settings& settings) {
  if (!settings.flag("tracks.fill_from_crossings")) return {};
  return {routes, settings.number("tracks.fill_reach_m"), recorded_trains};
}

}  // namespace railrisk
