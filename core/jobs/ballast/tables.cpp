#include "railrisk/base/layout.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/ballast/scenario.h"

namespace railrisk {

namespace {

using Row = BallastScenario;
using Number = std::optional<double>;

struct CountRow : LiftCount {
  std::string id;
};

auto published(BallastPosition position) {
  return [position](const Row& row) { return row.per_train(position); };
}

std::optional<WorstBallast> worst_of(const Row& row) {
  if (row.ballastless) return std::nullopt;
  return worst_ballast(Speed::from_kmh(row.speed_kmh), row.profile, row.length_m);
}

auto height(double BallastProfile::*member) {
  return [member](const Row& row) { return row.ballastless ? Number() : row.profile.*member; };
}

auto probability(double LiftEstimate::*member) {
  return [member](const Row& row) { return row.simulated ? (*row.simulated).*member : Number(); };
}

auto expected(double LiftEstimate::*member) {
  return [member](const Row& row) {
    return row.counts() ? (*row.simulated).*member * static_cast<double>(*row.exposed) : Number();
  };
}

auto count_at(double share) {
  return [share](const Row& row) {
    return row.counts() ? std::optional(row.counts()->quantile(share)) : std::nullopt;
  };
}

Layout<Row> scenario_layout() {
  Layout<Row> layout("ballast", Shape::None,
                     "Flying ballast in each scenario, from the published table and from the simulation.");
  layout.add("id", "Scenario", "The scenario's name.", &Row::id)
      .add("speed_kmh", "Speed (km/h)", "The train's speed.", &Row::speed_kmh)
      .add("bed_height_m", "Bed height (m)", "Above the top of the sleepers.",
           height(&BallastProfile::bed_height_m))
      .add("shoulder_height_m", "Shoulder height (m)", "Above the top of the sleepers.",
           height(&BallastProfile::shoulder_height_m))
      .add("length_m", "Length (m)", "The length of track.", &Row::length_m)
      .add("ballastless", "Slab track", "Slab track has no flying ballast.", &Row::ballastless)
      .add("ballast_per_train", "Particles a train, centre",
           "Table 4 on the centre line (P1); null outside the table.", published(BallastPosition::Centre))
      .add("inside_rail_per_train", "Particles a train, inside the rail", "The same at P2.",
           published(BallastPosition::InsideRail))
      .add("outside_rail_per_train", "Particles a train, outside the rail", "The same at P3.",
           published(BallastPosition::OutsideRail))
      .add("shoulder_per_train", "Particles a train, shoulder", "The same at P4.",
           published(BallastPosition::Shoulder))
      .add("worst_position", "Worst position", "centre, inside_rail, outside_rail or shoulder.",
           [](const Row& row) {
             return worst_of(row) ? std::optional(name_of(worst_of(row)->position)) : std::nullopt;
           })
      .add("worst_per_train", "Particles a train, worst position", "The highest of the four.",
           [](const Row& row) {
             return row.ballastless ? 0 : worst_of(row) ? worst_of(row)->per_train : Number();
           })
      .add("p_lift", "Probability of lifting",
           "For one particle and one train, simulated; null without distributions.",
           probability(&LiftEstimate::probability))
      .add("p_lift_low", "Probability, low",
           "The low end of its interval, which covers sampling error alone.", probability(&LiftEstimate::low))
      .add("p_lift_high", "Probability, high", "The high end.", probability(&LiftEstimate::high))
      .add("p_lift_exact", "Probability, closed form", "Where all forces are normal or fixed.",
           [](const Row& row) { return row.loading ? exact_lift_probability(*row.loading) : Number(); })
      .add("particles", "Particles exposed", "particles_per_m times the length.", &Row::exposed)
      .add("simulated_per_train", "Particles a train, simulated", "p_lift times particles.",
           expected(&LiftEstimate::probability))
      .add("simulated_per_train_low", "Simulated, low", "From p_lift_low.", expected(&LiftEstimate::low))
      .add("simulated_per_train_high", "Simulated, high", "From p_lift_high.", expected(&LiftEstimate::high))
      .add("count_p05", "Count, 5th percentile", "Of the number that one train lifts.", count_at(0.05))
      .add("count_p95", "Count, 95th percentile", "Of the number that one train lifts.", count_at(0.95))
      .add("p_any", "Probability of any", "That a train lifts at least one particle.",
           [](const Row& row) { return row.counts() ? row.counts()->at(1).at_least : Number(); })
      .add("assumed", "Assumed inputs", "The fields taken from defaults.",
           [](const Row& row) { return join(row.assumed, ","); });
  return layout;
}

Layout<CountRow> count_layout() {
  Layout<CountRow> layout(
      "ballast_counts", Shape::None,
      "The distribution of the number of particles that one train lifts, in each simulated scenario.");
  layout.add("id", "Scenario", "The scenario's name.", &CountRow::id)
      .add("count", "Particles lifted", "Each likely count, or 1,000 evenly spaced ones.",
           &CountRow::particles)
      .add("probability", "Probability", "Of exactly that count.", &CountRow::probability)
      .add("p_at_least", "Probability of at least", "Of that count or a higher one.", &CountRow::at_least);
  return layout;
}

}  // namespace

std::vector<LayerSpec> ballast_layers() { return {scenario_layout().spec(), count_layout().spec()}; }

std::vector<ResultTable> ballast_tables(std::vector<BallastScenario> scenarios) {
  constexpr int most_counts = 1000;
  std::vector<CountRow> rows;
  for (const BallastScenario& scenario : scenarios) {
    if (!scenario.counts()) continue;
    for (const LiftCount& count : scenario.counts()->likely(most_counts))
      rows.push_back({count, scenario.id});
  }
  std::vector<ResultTable> tables{scenario_layout().bind(std::move(scenarios))};
  if (!rows.empty()) tables.push_back(count_layout().bind(std::move(rows)));
  return tables;
}

}  // namespace railrisk
