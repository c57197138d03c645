#include "railrisk/jobs/common/crossings/crossing.h"

#include <algorithm>
#include <array>

#include "railrisk/base/text.h"
#include "railrisk/jobs/common/crossings/crossing_fields.h"

namespace railrisk {

namespace {

template <class T>
void derive(Crossing& crossing, CrossingInput field, std::optional<T>& input, const std::optional<T>& value) {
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
  crossing.derived.add(CrossingInput::Trains);
}

}  // namespace

CrossingMarks CrossingMarks::parse(std::string_view list) {
  CrossingMarks fields;
  for (const std::string_view name : split(list, ',')) {
    for (const CrossingField& field : crossing_fields()) {
      if (field.mark && field.spec.name == trim(name)) fields.add(*field.mark);
    }
  }
  return fields;
}

std::vector<std::string> CrossingMarks::names() const {
  std::vector<std::string> listed;
  for (const CrossingField& field : crossing_fields()) {
    if (field.mark && has(*field.mark)) listed.push_back(field.spec.name);
  }
  return listed;
}

void derive_from_tracks(Crossing& crossing, const TracksMet& tracks) {
  CrossingInputs& inputs = crossing.inputs;
  derive(crossing, CrossingInput::MaxSpeed, inputs.max_speed, tracks.max_speed);
  derive(crossing, CrossingInput::MainTracks, inputs.main_tracks, tracks.main_tracks);
  derive(crossing, CrossingInput::OtherTracks, inputs.other_tracks, tracks.other_tracks);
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

AccidentCount history_of(const CrossingInputs& inputs) {
  return {inputs.accidents.value_or(0), inputs.history_years.value_or(0)};
}

CrossingFactors factors_of(const CrossingInputs& inputs) {
  CrossingFactors factors{.history = history_of(inputs)};
  for (const CrossingField& field : crossing_fields()) {
    if (field.used) field.used.set(factors, field.given.get(inputs));
  }
  return factors;
}

bool is_usdot_number(std::string_view id) {
  if (id.size() != 7 || id.find_first_not_of("0123456789") != 6) return false;
  return (id[6] >= 'A' && id[6] <= 'Z') || (id[6] >= 'a' && id[6] <= 'z');
}

}  // namespace railrisk
