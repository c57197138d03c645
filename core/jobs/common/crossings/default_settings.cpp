#include <fmt/format.h>

#include "railrisk/jobs/common/crossings/defaults.h"

namespace railrisk {

namespace {

struct Default {
  std::string_view name;
  std::string_view field;
  double value;
  double min;
  double max;
  std::string_view help;
  bool whole = false;
};

// Rounded medians of FRA's inventory; docs/models/crossings.md says which.
constexpr std::array<Default, 23> numbers{{
    {"private_aadt", "aadt", 20, 0, 500000, "Road vehicles a day at a passive private crossing."},
    {"switching_trains", "switching_trains", 0, 0, 2000, "Switching movements a day, beside through trains."},
    {"switching_only_trains", "trains_per_day", 2, 0, 2000,
     "Trains a day where the record has 0 through trains and no other count."},
    {"switching_speed_mph", "max_speed_mph", 10, 1, 250,
     "Train speed at a crossing with no through trains or no main track."},
    {"daylight_share", "day_through_trains", 0.6, 0.01, 0.99, "The share of through trains that run by day."},
    {"main_tracks", "main_tracks", 1, 0, 12, "Main tracks.", true},
    {"other_tracks", "other_tracks", 0, 0, 60,
     "Other tracks. A crossing with no main track gets at least one.", true},
    {"lanes", "lanes", 2, 1, 16, "Road lanes.", true},
    {"four_lanes_from_aadt", "lanes", 10000, 0, 1e6,
     "A road this busy is taken to have at least four lanes."},
    {"paved_from_aadt", "paved", 100, 0, 1e6, "A road this busy is taken to be paved."},
    {"urban_from_aadt", "urban", 1000, 0, 1e6, "A road this busy is taken to be urban."},
    {"road_speed_mph", "road_speed_mph", 30, 1, 100, "The posted road speed."},
    {"truck_percent", "truck_percent", 6, 0, 100, "Trucks, in per cent of the road traffic."},
    {"history_years", "history_years", 5, 1, 100, "The years behind a count of accidents that gives none."},
    {"passive.aadt", "aadt", 130, 0, 500000, "Road vehicles a day at a passive crossing."},
    {"passive.through_trains", "trains_per_day", 4, 0, 2000, "Through trains a day at a passive crossing."},
    {"passive.max_speed_mph", "max_speed_mph", 40, 1, 250, "Train speed at a passive crossing."},
    {"lights.aadt", "aadt", 2800, 0, 500000, "Road vehicles a day at a crossing with lights."},
    {"lights.through_trains", "trains_per_day", 4, 0, 2000,
     "Through trains a day at a crossing with lights."},
    {"lights.max_speed_mph", "max_speed_mph", 25, 1, 250, "Train speed at a crossing with lights."},
    {"gates.aadt", "aadt", 1100, 0, 500000, "Road vehicles a day at a crossing with gates."},
    {"gates.through_trains", "trains_per_day", 11, 0, 2000, "Through trains a day at a crossing with gates."},
    {"gates.max_speed_mph", "max_speed_mph", 60, 1, 250, "Train speed at a crossing with gates."},
}};

std::string key(std::string_view name) { return fmt::format("crossings.defaults.{}", name); }

}  // namespace

std::vector<SettingSpec> crossing_default_settings() {
  std::vector<SettingSpec> specs{
      {.key = key("device"),
       .default_value = std::string(name_of(Device::Passive)),
       .help = "The warning device.",
       .choices = std::vector<std::string>(device_names.begin(), device_names.end())}};
  for (const Default& number : numbers) {
    specs.push_back({.key = key(number.name),
                     .default_value = number.value,
                     .help = std::string(number.help),
                     .min = number.min,
                     .max = number.max,
                     .whole = number.whole});
  }
  return specs;
}

std::vector<std::string> crossing_default_keys(std::string_view field) {
  if (field == "device") return {key(field)};
  std::vector<std::string> keys;
  for (const Default& number : numbers) {
    if (number.field == field) keys.push_back(key(number.name));
  }
  return keys;
}

CrossingDefaults crossing_defaults(const Settings& settings) {
  const auto number = [&](std::string_view name) { return settings.number(key(name)); };
  const auto for_device = [&](Device device) {
    const std::string prefix = fmt::format("{}.", name_of(device));
    return CrossingDefaults::ForDevice{.aadt = number(prefix + "aadt"),
                                       .through_trains = number(prefix + "through_trains"),
                                       .max_speed = Speed::from_mph(number(prefix + "max_speed_mph"))};
  };
  return {.by_device = {for_device(Device::Passive), for_device(Device::Lights), for_device(Device::Gates)},
          .device = static_cast<Device>(settings.choice(key("device"))),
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
          .road_speed = Speed::from_mph(number("road_speed_mph")),
          .truck_percent = number("truck_percent"),
          .history_years = number("history_years")};
}

}  // namespace railrisk
