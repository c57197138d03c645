#include "railrisk/jobs/assess/intrusions.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "railrisk/base/layout.h"
#include "railrisk/base/parallel.h"
#include "railrisk/models/intrusion/lateral_travel.h"

namespace railrisk {

namespace {

constexpr double days_a_year = 365;

void settle_trains(TrackRunning& running, const TrackInputs& given, const AtaTrack& track,
                   double tons_per_train, double passenger_line_trains) {
  if (track.passenger_only) {
    const std::optional<double> stated = given.trains_per_day ? given.trains_per_day : given.passenger_trains;
    running.passenger_trains = stated.value_or(passenger_line_trains);
    running.trains_assumed = !stated;
    return;
  }
  running.passenger_trains = std::min(given.passenger_trains.value_or(0),
                                      given.trains_per_day.value_or(given.passenger_trains.value_or(0)));
  running.freight_trains = given.trains_per_day ? *given.trains_per_day - running.passenger_trains
                                                : track.mgt * 1e6 / tons_per_train / days_a_year;
  running.trains_assumed = !given.trains_per_day;
}

std::vector<TrackRunning> running_by_row(const Assessment& assessment, const Sites& sites,
                                         const Settings& settings) {
  const double probability = settings.number("intrusion.probability");
  const double tons_per_train = settings.number("defaults.gross_tons_per_train");
  const double passenger_line_trains = settings.number("defaults.passenger_trains_per_day");
  std::vector<TrackRunning> rows(assessment.set.inputs.size());
  std::map<Speed, double> needed_m;
  for (std::size_t i = 0; i < assessment.network->tracks.size(); ++i) {
    const Track& track = assessment.network->tracks[i];
    const AtaTrack& as_given = sites.track_as_given(i);
    const auto [needed, is_new] = needed_m.try_emplace(as_given.speed);
    if (is_new) needed->second = distance_reached_m(as_given.speed, probability);
    rows[track.row] = {.has_rate = !track.yard,
                       .speed_capped = above_lateral_travel_data(as_given.speed),
                       .spacing_needed_m = needed->second};
    settle_trains(rows[track.row], assessment.set.inputs[track.row], as_given, tons_per_train,
                  passenger_line_trains);
  }
  return rows;
}

/// Most pairs are like the one before them, and the gamma function is slow.
class ReachCache {
 public:
  double operator()(Speed speed, double spacing_m) {
    const auto [entry, is_new] = known_.try_emplace({speed, spacing_m});
    if (is_new) entry->second = reach_probability(speed, spacing_m);
    return entry->second;
  }

 private:
  std::map<std::pair<Speed, double>, double> known_;
};

struct CauseRow {
  const CauseGroup* group;
  CauseExpectation expected;
  bool trains_assumed;
};

Layout<CauseRow> causes_layout() {
  using C = const CauseRow&;
  Layout<CauseRow> layout("accident_causes", Shape::None,
                          "The derailments and collisions to expect on the main lines and sidings at US "
                          "national rates, by cause, with the most cars derailed first.");
  layout
      .add("code", "Cause group", "Arthur D. Little's group of FRA cause codes.",
           [](C c) { return c.group->code; })
      .add("cause", "Cause", "The group's name.", [](C c) { return c.group->name; })
      .add("category", "Category", "infrastructure, mechanical, human factors, signals or miscellaneous.",
           [](C c) { return c.group->category(); })
      .add("accidents_per_year", "Accidents a year", "Of all trains.",
           [](C c) { return c.expected.accidents(); })
      .add("freight_accidents_per_year", "Freight accidents a year", "Of freight trains.",
           [](C c) { return c.expected.freight_accidents; })
      .add("passenger_accidents_per_year", "Passenger accidents a year", "Of passenger trains.",
           [](C c) { return c.expected.passenger_accidents; })
      .add("cars_derailed_per_year", "Cars derailed a year", "In those accidents.",
           [](C c) { return c.expected.cars_derailed; })
      .add("assumed", "Assumed inputs", "trains_per_day, if any track's were assumed.",
           [](C c) { return c.trains_assumed ? "trains_per_day" : ""; });
  return layout;
}

Chart causes_chart(const std::vector<CauseRow>& rows) {
  constexpr std::size_t shown = 10;
  Chart chart{.name = "accident_causes",
              .title = "Cars derailed a year: the ten worst causes",
              .caption = "US main-line rates of 1999 to 2013, applied to the train-miles of these tracks.",
              .y = {.label = "Cars derailed a year"},
              .series = {{.kind = SeriesKind::Bars}},
              .horizontal = true};
  if (rows.front().trains_assumed) chart.caption += " Some or all of the train counts are assumed.";
  for (std::size_t i = 0; i < shown; ++i) {
    chart.x.categories.emplace_back(rows[i].group->name);
    chart.series[0].points.push_back({static_cast<double>(i), rows[i].expected.cars_derailed});
  }
  return chart;
}

}  // namespace

TrainMiles TrackRunning::miles_a_year(double length_m) const {
  const double each = has_rate ? days_a_year * length_m / metres_per_mile : 0;
  return {freight_trains * each, passenger_trains * each};
}

std::vector<SettingSpec> intrusion_settings() {
  return {{.key = "intrusion.probability",
           .default_value = 0.1,
           .help = "spacing_needed_m is the distance that this share of derailments passes.",
           .min = 1e-6,
           .max = 0.99}};
}

LayerSpec accident_causes_spec() { return causes_layout().spec(); }

void find_intrusions(Assessment& assessment, const Sites& sites, JobContext& context) {
  assessment.running = running_by_row(assessment, sites, context.settings());
  parallel_for(assessment.network->tracks.size(), context.feedback(), [&](std::size_t track) {
    ReachCache reach;
    for (Segment& segment : assessment.segments.of_track(track)) {
      for (std::size_t i = 0; i < segment.places.size(); ++i) {
        PairPlace& place = segment.places[i];
        const AtaPair& pair = segment.ata->pairs[i].site.ata;
        place.p_outgoing = reach(pair.own.speed, place.spacing_m);
        place.p_incoming = reach(pair.other.speed, place.spacing_m);
      }
    }
  });
}

void describe_intrusions(const Assessment& assessment, Results& results) {
  TrainMiles miles;
  double assumed_miles = 0;
  double intrusions = 0;
  std::size_t assumed_segments = 0;
  for (const Segment& segment : assessment.segments.all) {
    const Track& track = assessment.track_of(segment);
    if (track.repeats) continue;
    const TrackRunning& running = assessment.running[track.row];
    const TrainMiles here = running.miles_a_year(segment.length_m() * track.lanes);
    miles = {miles.freight + here.freight, miles.passenger + here.passenger};
    if (running.trains_assumed) assumed_miles += here.freight + here.passenger;
    assumed_segments += assessment.assumes_trains(segment) ? 1 : 0;
    intrusions += assessment.intrusions_per_year(segment).value_or(0);
  }
  if (assumed_segments > 0) results.assumed["tracks"]["trains_per_day"] = assumed_segments;
  const double all_miles = miles.freight + miles.passenger;
  std::string line =
      fmt::format("At US main-line rates: {:.3g} derailments and {:.3g} intrusions on adjacent tracks a year",
                  expected_derailments(miles), intrusions);
  if (assumed_miles > 0)
    line += fmt::format(" ({:.0f} % of the train-miles are assumed)", 100 * assumed_miles / all_miles);
  results.summary.push_back(std::move(line));
  results.notes.insert(results.notes.end(),
                       {{"train_miles_per_year", fmt::format("{:.0f}", all_miles)},
                        {"assumed_train_miles_per_year", fmt::format("{:.0f}", assumed_miles)},
                        {"intrusions_per_year", fmt::format("{:.6g}", intrusions)}});

  std::vector<CauseRow> rows;
  for (const CauseGroup& group : cause_groups())
    rows.push_back({&group, expected_from(group, miles), assumed_miles > 0});
  std::ranges::stable_sort(rows, std::greater(),
                           [](const CauseRow& row) { return row.expected.cars_derailed; });
  if (all_miles > 0) results.charts.push_back(causes_chart(rows));
  results.tables.push_back(causes_layout().bind(std::move(rows)));
}

}  // namespace railrisk
