#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "railrisk/jobs/ballast/scenario.h"

namespace railrisk {

namespace {

using Scenarios = std::vector<BallastScenario>;

/// Scenarios may differ in length, so their lines are drawn for that of the table.
void add_speed_lines(Chart& chart, const Scenarios& scenarios, BallastPosition position) {
  const bool shoulder = position == BallastPosition::Shoulder;
  std::map<double, BallastProfile, std::greater<>> profiles;
  for (const BallastScenario& scenario : scenarios) {
    if (scenario.ballastless || !scenario.per_train(position)) continue;
    profiles[shoulder ? scenario.profile.shoulder_height_m : scenario.profile.bed_height_m] =
        scenario.profile;
  }
  for (const auto& [height, profile] : profiles) {
    ChartSeries line{.label = fmt::format(
                         fmt::runtime(shoulder ? "Shoulder at {:g} m" : "Centre, bed at {:g} m"), height)};
    for (const double kmh : {250.0, 300.0, 350.0, 400.0}) {
      line.points.push_back(
          {kmh, *ballast_per_train(Speed::from_kmh(kmh), profile, ballast_table_length_m, position)});
    }
    chart.series.push_back(line);
    chart.series.push_back({SeriesKind::Points, "", line.points, ChartColour::Previous});
  }
}

Chart speed_chart(const Scenarios& scenarios) {
  Chart chart{.name = "ballast_by_speed",
              .title = "Flying ballast by speed and profile",
              .caption = "From Table 4 of Deng et al. Heights are above the top of the sleepers.",
              .x = {.label = "Speed (km/h)"},
              .y = {.label = "Particles a train over 728 m", .min = 0}};
  add_speed_lines(chart, scenarios, BallastPosition::Centre);
  add_speed_lines(chart, scenarios, BallastPosition::Shoulder);
  return chart;
}

Chart scenario_chart(const Scenarios& scenarios) {
  Chart chart{.name = "ballast_scenarios",
              .title = "Flying ballast in each scenario",
              .caption =
                  "From Table 4 of Deng et al., over each scenario's length. Scenarios outside the table are "
                  "not shown.",
              .y = {.label = "Particles a train", .min = 0},
              .horizontal = true};
  ChartSeries centre{SeriesKind::Bars, "Centre line"};
  ChartSeries shoulder{SeriesKind::Bars, "Shoulder"};
  for (const BallastScenario& scenario : scenarios) {
    const auto at_centre = scenario.per_train(BallastPosition::Centre);
    const auto at_shoulder = scenario.per_train(BallastPosition::Shoulder);
    if (!at_centre || !at_shoulder) continue;
    const auto place = static_cast<double>(chart.x.categories.size());
    chart.x.categories.push_back(scenario.id);
    centre.points.push_back({place, *at_centre});
    shoulder.points.push_back({place, *at_shoulder});
  }
  if (!centre.points.empty()) chart.series = {centre, shoulder};
  return chart;
}

Chart probability_chart(const Scenarios& scenarios, double confidence) {
  Chart chart{.name = "ballast_probability",
              .title = "Probability that a train lifts a particle",
              .caption = fmt::format(
                  "Simulated from the given distributions, with {:g} % intervals for the sampling error.",
                  100 * confidence),
              .y = {.label = "Probability", .min = 0},
              .horizontal = true};
  ChartSeries bars{SeriesKind::Bars};
  for (const BallastScenario& scenario : scenarios) {
    if (!scenario.simulated) continue;
    const LiftEstimate& lift = *scenario.simulated;
    bars.points.push_back({static_cast<double>(bars.points.size()), lift.probability, lift.low, lift.high});
    chart.x.categories.push_back(scenario.id);
  }
  if (!bars.points.empty()) chart.series = {bars};
  return chart;
}

Chart count_chart(const Scenarios& scenarios) {
  constexpr int most_points = 200;
  Chart chart{.name = "ballast_counts",
              .title = "Particles that one train lifts",
              .caption = "Binomial, from the simulated probability and the particles exposed.",
              .x = {.label = "Particles"},
              .y = {.label = "Probability of at least that many", .min = 0, .max = 1}};
  for (const BallastScenario& scenario : scenarios) {
    if (!scenario.counts()) continue;
    ChartSeries line{SeriesKind::StepBefore, scenario.id, {{0, 1}}};
    for (const LiftCount& count : scenario.counts()->likely(most_points))
      line.points.push_back({static_cast<double>(count.particles), count.at_least});
    chart.series.push_back(std::move(line));
  }
  return chart;
}

}  // namespace

std::vector<Chart> ballast_charts(const std::vector<BallastScenario>& scenarios, double confidence) {
  std::vector<Chart> charts{scenario_chart(scenarios), speed_chart(scenarios),
                            probability_chart(scenarios, confidence), count_chart(scenarios)};
  std::erase_if(charts, [](const Chart& chart) { return chart.series.empty(); });
  return charts;
}

}  // namespace railrisk
