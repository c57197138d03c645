#include "railrisk/jobs/common/crossings/defaults.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/jobs/common/crossings/crossing_fields.h"

namespace railrisk {

namespace {

/// The input, which is first set to `value` and listed in `marks` if it is unknown.
template <class T>
T fill(std::optional<T>& input, T value, CrossingInput field, CrossingMarks& marks) {
  if (input) return *input;
  input = value;
  marks.add(field);
  return value;
}

/// Through trains from the half of the day that is known, else those of a typical crossing.
double guess_through_trains(const CrossingInputs& in, double typical, double daylight_share) {
  const double day = in.day_through_trains.value_or(0);
  const double night = in.night_through_trains.value_or(0);
  if (day > 0) return day / daylight_share;
  return night > 0 ? night / (1 - daylight_share) : typical;
}

double fill_all_trains(Crossing& crossing, double typical_through, const CrossingDefaults& defaults) {
  CrossingInputs& in = crossing.inputs;
  if (in.trains_per_day) return *in.trains_per_day;
  const std::optional<double> stated = stated_through_trains(in);
  // A record with 0 through trains and no other count does not say that no train runs.
  const bool switching_only = stated == 0.0 && !in.switching_trains;
  const double switching =
      fill(in.switching_trains, switching_only ? defaults.switching_only_trains : defaults.switching_trains,
           CrossingInput::SwitchingTrains, crossing.assumed);
  const double through = stated.value_or(guess_through_trains(in, typical_through, defaults.daylight_share));
  return fill(in.trains_per_day, through + switching, CrossingInput::Trains,
              stated && !switching_only ? crossing.derived : crossing.assumed);
}

/// Returns the through trains.
double fill_trains(Crossing& crossing, double typical_through, const CrossingDefaults& defaults) {
  CrossingInputs& in = crossing.inputs;
  const std::optional<double> stated = stated_through_trains(in);
  const double all = fill_all_trains(crossing, typical_through, defaults);
  const bool none_run = all == 0 && !crossing.assumed.has(CrossingInput::Trains);

  const double known_through =
      stated.value_or(in.day_through_trains.value_or(0) + in.night_through_trains.value_or(0));
  const double room = std::max(0.0, all - known_through);
  // A total that equals the through trains may be no more than their sum.
  const bool switching_follows = none_run || (stated && room > 0);
  const double switching =
      fill(in.switching_trains, stated ? room : std::min(room, defaults.switching_trains),
           CrossingInput::SwitchingTrains, switching_follows ? crossing.derived : crossing.assumed);

  const double through = through_trains(all, switching);
  in.through_trains = through;
  const bool through_is_known = !crossing.assumed.has(CrossingInput::Trains) &&
                                (stated || !crossing.assumed.has(CrossingInput::SwitchingTrains));
  const double by_day = in.night_through_trains ? std::max(0.0, through - *in.night_through_trains)
                                                : through * defaults.daylight_share;
  const bool follows = through_is_known && (in.night_through_trains || through == 0);
  fill(in.day_through_trains, by_day, CrossingInput::DayThroughTrains,
       follows ? crossing.derived : crossing.assumed);
  return through;
}

void fill_railway(Crossing& crossing, Device device, const CrossingDefaults& defaults) {
  CrossingInputs& in = crossing.inputs;
  const CrossingDefaults::ForDevice& typical = defaults.by_device[index_of(device)];
  const double through = fill_trains(crossing, typical.through_trains, defaults);
  const int main_tracks =
      fill(in.main_tracks, defaults.main_tracks, CrossingInput::MainTracks, crossing.assumed);
  fill(in.other_tracks, std::max(defaults.other_tracks, main_tracks == 0 ? 1 : 0), CrossingInput::OtherTracks,
       crossing.assumed);
  fill(in.max_speed, through == 0 || main_tracks == 0 ? defaults.switching_speed : typical.max_speed,
       CrossingInput::MaxSpeed, crossing.assumed);
}

void fill_road(Crossing& crossing, Device device, const CrossingDefaults& defaults) {
  CrossingInputs& in = crossing.inputs;
  CrossingMarks& assumed = crossing.assumed;
  const bool farm_or_drive = device == Device::Passive && !in.is_public.value_or(true);
  const double aadt =
      fill(in.aadt, farm_or_drive ? defaults.private_aadt : defaults.by_device[index_of(device)].aadt,
           CrossingInput::Aadt, assumed);
  // Paving enters only the formula for passive crossings, and lanes only the other two.
  if (device == Device::Passive) {
    fill(in.paved, aadt >= defaults.paved_from_aadt, CrossingInput::Paved, assumed);
  } else {
    fill(in.lanes, std::max(defaults.lanes, aadt >= defaults.four_lanes_from_aadt ? 4 : 1),
         CrossingInput::Lanes, assumed);
  }
  fill(in.urban, aadt >= defaults.urban_from_aadt, CrossingInput::Urban, assumed);
}

void fill_history(Crossing& crossing, const CrossingDefaults& defaults) {
  CrossingInputs& in = crossing.inputs;
  if (in.accidents && in.history_years != 0.0) {
    fill(in.history_years, defaults.history_years, CrossingInput::HistoryYears, crossing.assumed);
  } else {
    in.accidents = std::nullopt;
    in.history_years = 0;
  }
}

}  // namespace

CrossingDefaults crossing_defaults(const Settings& settings) {
  const auto key = [](std::string_view name) { return fmt::format("crossings.defaults.{}", name); };
  const auto number = [&](std::string_view name) { return settings.number(key(name)); };
  const auto for_device = [&](Device device) {
    const std::string prefix = fmt::format("{}.", name_of(device));
    return CrossingDefaults::ForDevice{.aadt = number(prefix + "aadt"),
                                       .through_trains = number(prefix + "through_trains"),
                                       .max_speed = Speed::from_mph(number(prefix + "max_speed_mph"))};
  };
  CrossingInputs plain;
  for (const CrossingField& field : crossing_fields()) {
    if (field.default_value) field.given.set(plain, default_of(field.spec, settings));
  }
  return {.by_device = {for_device(Device::Passive), for_device(Device::Lights), for_device(Device::Gates)},
          .plain = plain,
          .private_aadt = number("private_aadt"),
          .switching_trains = number("switching_trains"),
          .switching_only_trains = number("switching_only_trains"),
          .switching_speed = Speed::from_mph(number("switching_speed_mph")),
          .daylight_share = number("daylight_share"),
          .main_tracks = settings.whole(key("main_tracks")),
          .other_tracks = settings.whole(key("other_tracks")),
          .lanes = settings.whole(key("lanes")),
          .four_lanes_from_aadt = number("four_lanes_from_aadt"),
          .paved_from_aadt = number("paved_from_aadt"),
          .urban_from_aadt = number("urban_from_aadt"),
          .history_years = number("history_years")};
}

void fill_unknowns(Crossing& crossing, const CrossingDefaults& defaults) {
  CrossingInputs& in = crossing.inputs;
  if (in.four_quadrant.value_or(false))
    fill(in.device, Device::Gates, CrossingInput::Device, crossing.derived);
  for (const CrossingField& field : crossing_fields()) {
    if (!field.default_value || is_known(field.given.get(in))) continue;
    field.given.set(in, field.given.get(defaults.plain));
    crossing.assumed.add(field.mark.value());
  }
  const Device device = in.device.value();
  fill_railway(crossing, device, defaults);
  fill_road(crossing, device, defaults);
  fill_history(crossing, defaults);
}

}  // namespace railrisk
