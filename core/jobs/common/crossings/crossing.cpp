#include "railrisk/jobs/common/crossings/crossing.h"

#include <algorithm>
#include <array>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

constexpr std::array<std::string_view, 15> field_names{"device",
                                                       "aadt",
                                                       "trains_per_day",
                                                       "switching_trains",
                                                       "day_through_trains",
                                                       "max_speed_mph",
                                                       "main_tracks",
                                                       "other_tracks",
                                                       "lanes",
                                                       "paved",
                                                       "urban",
                                                       "road_speed_mph",
                                                       "truck_percent",
                                                       "accidents",
                                                       "history_years"};
static_assert(field_names.size() == static_cast<std::size_t>(CrossingField::HistoryYears) + 1);

template <class T>
void derive(Crossing& crossing, CrossingField field, std::optional<T>& input, const std::optional<T>& value) {
  if (!value || (input && !crossing.assumed.has(field))) return;
  input = value;
  crossing.assumed.remove(field);
  crossing.derived.add(field);
}

void derive_trains(Crossing& crossing, double trains_on_tracks) {
  CrossingInputs& inputs = crossing.inputs;
  const std::optional<double> through = stated_through_trains(inputs);
  if (inputs.trains_per_day || (through && (*through > 0 || inputs.switching_trains))) return;
  // Zero through trains and no other count is how inventories leave the question open.
  if (through) inputs.through_trains = inputs.day_through_trains = inputs.night_through_trains = std::nullopt;
  const double at_least = inputs.switching_trains.value_or(0) + inputs.day_through_trains.value_or(0) +
                          inputs.night_through_trains.value_or(0);
  inputs.trains_per_day = std::max(trains_on_tracks, at_least);
  crossing.derived.add(CrossingField::Trains);
}

}  // namespace

CrossingFields CrossingFields::parse(std::string_view list) {
  CrossingFields fields;
  for (const std::string_view name : split(list, ',')) {
    const auto found = std::ranges::find(field_names, trim(name));
    if (found != field_names.end()) fields.add(static_cast<CrossingField>(found - field_names.begin()));
  }
  return fields;
}

std::vector<std::string> CrossingFields::names() const {
  std::vector<std::string> listed;
  for (std::size_t i = 0; i < field_names.size(); ++i) {
    if (has(static_cast<CrossingField>(i))) listed.emplace_back(field_names[i]);
  }
  return listed;
}

void derive_from_tracks(Crossing& crossing, const TracksMet& tracks) {
  CrossingInputs& inputs = crossing.inputs;
  derive(crossing, CrossingField::MaxSpeed, inputs.max_speed, tracks.max_speed);
  derive(crossing, CrossingField::MainTracks, inputs.main_tracks, tracks.main_tracks);
  derive(crossing, CrossingField::OtherTracks, inputs.other_tracks, tracks.other_tracks);
  if (tracks.trains_per_day) derive_trains(crossing, *tracks.trains_per_day);
  // A passenger line with less than a train a day is recorded with 0 of them.
  if (tracks.passenger_line && !inputs.passenger_line.value_or(false))
    inputs.passenger_line = tracks.passenger_line;
}

std::optional<double> stated_through_trains(const CrossingInputs& inputs) {
  if (inputs.through_trains) return inputs.through_trains;
  if (!inputs.day_through_trains || !inputs.night_through_trains) return std::nullopt;
  return *inputs.day_through_trains + *inputs.night_through_trains;
}

CrossingFactors factors_of(const CrossingInputs& inputs) {
  const CrossingFactors unused;
  return {.device = inputs.device.value_or(unused.device),
          .aadt = inputs.aadt.value_or(unused.aadt),
          .trains = inputs.trains_per_day.value_or(unused.trains),
          .switching_trains = inputs.switching_trains.value_or(unused.switching_trains),
          .day_through_trains = inputs.day_through_trains.value_or(unused.day_through_trains),
          .max_speed = inputs.max_speed.value_or(unused.max_speed),
          .main_tracks = inputs.main_tracks.value_or(unused.main_tracks),
          .other_tracks = inputs.other_tracks.value_or(unused.other_tracks),
          .lanes = inputs.lanes.value_or(unused.lanes),
          .paved = inputs.paved.value_or(unused.paved),
          .urban = inputs.urban.value_or(unused.urban),
          .road_speed = inputs.road_speed.value_or(unused.road_speed),
          .truck_percent = inputs.truck_percent.value_or(unused.truck_percent),
          .history = {inputs.accidents.value_or(0), inputs.history_years.value_or(0)},
          .population_per_km2 = inputs.population_per_km2};
}

bool is_usdot_number(std::string_view id) {
  if (id.size() != 7 || id.find_first_not_of("0123456789") != 6) return false;
  return (id[6] >= 'A' && id[6] <= 'Z') || (id[6] >= 'a' && id[6] <= 'z');
}

}  // namespace railrisk
