#include <cmath>
#include <map>

#include "railrisk/base/layout.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

namespace {

struct Row {
  const Crossing* crossing;
  std::string_view assumed;
  std::string_view derived;
};

/// The rows, and all that they point to.
struct Store {
  std::vector<Crossing> crossings;
  std::map<CrossingFields, std::string> lists;
  std::vector<Row> rows;

  std::string_view list(CrossingFields fields) {
    const auto [entry, is_new] = lists.try_emplace(fields);
    if (is_new) entry->second = join(fields.names(), ",");
    return entry->second;
  }
};

template <class T>
auto of(T Crossing::*member) {
  return [member](const Row& row) -> const T& { return row.crossing->*member; };
}
template <class T>
auto of(T CrossingPlace::*member) {
  return [member](const Row& row) -> const T& { return row.crossing->place.*member; };
}
template <class T>
auto of(T CrossingRisk::*member) {
  return [member](const Row& row) -> const T& { return row.crossing->risk.*member; };
}
template <class T>
auto of(T CrossingInputs::*member) {
  return [member](const Row& row) -> const T& { return row.crossing->inputs.*member; };
}

/// Rounded, so that 79 mph does not come back from metres a second as 78.99999999999999.
auto mph_of(std::optional<Speed> CrossingInputs::*member) {
  return [member](const Row& row) {
    const std::optional<Speed>& speed = row.crossing->inputs.*member;
    return speed ? std::optional(std::round(speed->mph() * 1e9) / 1e9) : std::nullopt;
  };
}

std::optional<std::string_view> device_of(const Row& row) {
  const std::optional<Device>& device = row.crossing->inputs.device;
  return device ? std::optional(name_of(*device)) : std::nullopt;
}

void add_place(Layout<Row>& layout) {
  layout.add("id", "Crossing", "The crossing's id, else its feature number.", of(&Crossing::id))
      .add("track_id", "Track", "The nearest track that it joins; null if it joins none.",
           of(&CrossingPlace::track_id))
      .add("offset_m", "Distance to track (m)", "From the crossing to that track.",
           of(&CrossingPlace::offset_m))
      .add("zone", "Climate zone", "The zone that it lies in.", of(&CrossingPlace::zone))
      .add("region", "Region", "The region that it lies in.", of(&CrossingPlace::region))
      .add("route", "Route", "The route of that track, as in segments.", of(&CrossingPlace::route))
      .add("route_m", "Route position (m)", "Distance along that route.", of(&CrossingPlace::route_m));
}

void add_results(Layout<Row>& layout) {
  using Risk = CrossingRisk;
  layout
      .add("accidents_per_year", "Accidents a year", "By the USDOT formula, weighted with the history.",
           of(&Risk::accidents_per_year))
      .add("casualty_accidents_per_year", "Casualty accidents a year", "Accidents that kill or injure.",
           of(&Risk::casualty_accidents_per_year))
      .add("fatal_accidents_per_year", "Fatal accidents a year", "Accidents that kill.",
           of(&Risk::fatal_accidents_per_year))
      .add("p_derailment", "Probability of derailment", "Given an accident, for a freight train.",
           of(&Risk::p_derailment))
      .add("derailments_per_year", "Derailments a year", "Accidents times p_derailment.",
           of(&Risk::derailments_per_year))
      .add("hazmat_casualties_per_year", "Hazmat casualties a year",
           "From releases after a derailment; null where the population is unknown.",
           of(&Risk::hazmat_casualties_per_year))
      .add("rank", "Rank by accidents", "1 has the most accidents a year. By default null if private.",
           of(&Crossing::rank))
      .add("derailment_rank", "Rank by derailments", "1 has the most derailments a year.",
           of(&Crossing::derailment_rank))
      .add("lc_level", "Crossing risk level", "From 1 (very low) to 5 (very high), by accidents a year.",
           of(&Crossing::level))
      .add("assumed", "Assumed inputs", "The inputs that came from a default or a guess.", &Row::assumed)
      .add("derived", "Derived inputs", "The inputs that came from the tracks or from other fields.",
           &Row::derived)
      .add("formula_accidents_per_year", "Accidents a year, without history",
           "What the formula gives from the crossing's features alone.",
           of(&Risk::formula_accidents_per_year))
      .add("passenger_line", "Passenger trains run",
           "If so, take the derailment figures with care: their model was fitted to freight trains.",
           of(&CrossingInputs::passenger_line));
}

void add_inputs(Layout<Row>& layout) {
  using In = CrossingInputs;
  layout.add("public", "Public road", "The formula was fitted to public crossings.", of(&In::is_public))
      .add("device", "Warning device", "As used: passive, lights or gates.", device_of)
      .add("four_quadrant", "Four-quadrant gates", "The formula counts them as ordinary gates.",
           of(&In::four_quadrant))
      .add("aadt", "Road vehicles a day", "As used.", of(&In::aadt))
      .add("trains_per_day", "Trains a day", "As used: through and switching.", of(&In::trains_per_day))
      .add("switching_trains", "Switching trains a day", "As used.", of(&In::switching_trains))
      .add("through_trains", "Through trains a day", "Always trains_per_day less switching_trains.",
           of(&In::through_trains))
      .add("day_through_trains", "Daylight through trains a day", "As used.", of(&In::day_through_trains))
      .add("passenger_trains", "Passenger trains a day", "As given.", of(&In::passenger_trains))
      .add("max_speed_mph", "Train speed (mph)", "As used.", mph_of(&In::max_speed))
      .add("main_tracks", "Main tracks", "As used.", of(&In::main_tracks))
      .add("other_tracks", "Other tracks", "As used.", of(&In::other_tracks))
      .add("lanes", "Road lanes", "As used. Plays no part at a passive crossing.", of(&In::lanes))
      .add("paved", "Paved road", "As used. Plays a part only at a passive crossing.", of(&In::paved))
      .add("urban", "Urban road", "As used.", of(&In::urban))
      .add("road_speed_mph", "Road speed (mph)", "As used.", mph_of(&In::road_speed))
      .add("truck_percent", "Trucks (%)", "As used.", of(&In::truck_percent))
      .add("accidents", "Accidents in the history", "Null where there is no history.", of(&In::accidents))
      .add("history_years", "History (years)", "0 where there is no history.", of(&In::history_years))
      .add("population_per_km2", "Population (per km²)", "As given.", of(&In::population_per_km2));
}

Layout<Row> crossings_layout() {
  Layout<Row> layout("crossings", Shape::Points,
                     "Each open road crossing at grade, with its risk and the inputs that were used.");
  add_place(layout);
  add_results(layout);
  add_inputs(layout);
  return layout;
}

}  // namespace

LayerSpec crossings_layer() { return crossings_layout().spec(); }

ResultTable crossings_table(CrossingSet set) {
  const auto store = std::make_shared<Store>();
  store->crossings = std::move(set.crossings);
  store->rows.reserve(store->crossings.size());
  for (const Crossing& crossing : store->crossings)
    store->rows.push_back({&crossing, store->list(crossing.assumed), store->list(crossing.derived)});

  ResultTable table = crossings_layout().bind(std::shared_ptr<const std::vector<Row>>(store, &store->rows));
  append_source_columns(table, set.records.source_columns,
                        [store](std::size_t row) { return store->crossings[row].row; });
  if (!set.records.crs.known()) {
    table.spec.shape = Shape::None;
    return table;
  }
  table.crs = set.records.crs;
  table.geometry = [store](std::size_t row, Geometry& out) {
    const std::vector<Point>& positions = store->crossings[row].positions;
    out.lines.clear();
    out.polygons.clear();
    out.points.assign(positions.begin(), positions.begin() + (positions.empty() ? 0 : 1));
  };
  return table;
}

}  // namespace railrisk
