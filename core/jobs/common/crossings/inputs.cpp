#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/jobs/common/crossings/defaults.h"
#include "railrisk/jobs/common/crossings/repeats.h"
#include "railrisk/models/levels.h"

namespace railrisk {

namespace {

constexpr double most_trains = 2000;

FieldSpec plain(std::string name, FieldType type, std::string help, std::string fallback = "") {
  return {.name = std::move(name), .type = type, .help = std::move(help), .fallback = std::move(fallback)};
}

FieldSpec ranged(std::string name, FieldType type, double min, double max, std::string help,
                 std::string fallback = "") {
  FieldSpec field = plain(std::move(name), type, std::move(help), std::move(fallback));
  field.min = min;
  field.max = max;
  return field;
}

std::vector<FieldSpec> crossing_fields() {
  using enum FieldType;
  std::vector<FieldSpec> fields{
      plain("id", Text, "The crossing's number, by which accidents are matched.", "the feature number"),
      {.name = "device",
       .type = Choice,
       .help = "The best warning device: signs or nothing, flashing lights, or gates.",
       .choices = std::vector<std::string>(device_names.begin(), device_names.end())},
      plain("four_quadrant", Flag, "The gates close all lanes on both sides."),
      ranged("aadt", Number, 0, 500000, "Road vehicles a day, both ways, as the mean of a year."),
      ranged("trains_per_day", Number, 0, most_trains, "All trains a day, on all tracks.",
             "through plus switching trains, else from the tracks"),
      ranged("switching_trains", Number, 0, most_trains, "Switching movements a day.",
             "all trains less through trains"),
      ranged("through_trains", Number, 0, most_trains,
             "Through trains a day. Used where trains_per_day or switching_trains is unknown.",
             "day plus night through trains"),
      ranged("day_through_trains", Number, 0, most_trains, "Through trains from 6 am to 6 pm.",
             "through trains less those at night"),
      ranged("night_through_trains", Number, 0, most_trains, "Through trains from 6 pm to 6 am."),
      ranged("passenger_trains", Number, 0, most_trains,
             "Passenger trains a day. Marks where the freight derailment model does not fit."),
      ranged("max_speed_mph", Number, 1, 250, "The highest timetable speed.", "from the tracks"),
      ranged("main_tracks", Whole, 0, 12, "Main tracks.", "from the tracks"),
      ranged("other_tracks", Whole, 0, 60, "Sidings, yard and industrial tracks.", "from the tracks"),
      ranged("lanes", Whole, 1, 16, "Road lanes, both ways."),
      plain("paved", Flag, "The road is paved."),
      plain("urban", Flag, "The road is classed as urban."),
      ranged("road_speed_mph", Number, 1, 100, "The posted road speed."),
      ranged("truck_percent", Number, 0, 100, "Trucks, in per cent of the road traffic."),
      ranged("accidents", Number, 0, 1000,
             "Accidents in history_years. An accident file replaces this for the crossings that it covers.",
             "no history"),
      ranged("history_years", Number, 0, 100, "The years over which accidents were counted."),
      ranged("population_per_km2", Number, 0, 200000, "People living around the crossing.",
             "no hazmat casualties are given"),
      plain("public", Flag, "The road is public. Private crossings are scored but not ranked.", "ranked"),
      plain("closed", Flag, "The crossing is closed, and is left out.", "open"),
      plain("at_grade", Flag, "No for a bridge or an underpass, which is left out.", "at grade"),
      plain("pathway", Flag, "A path or station crossing without road vehicles, which is left out.",
            "a road"),
      plain("state", Text, "A name, postal code or FIPS code: tells whether an accident file covers it.",
            "the region, if that is a US state"),
      plain("assumed", Text,
            "When results are scored again: the fields whose values stay marked as assumed."),
  };
  for (FieldSpec& field : fields) field.default_settings = crossing_default_keys(field.name);
  return fields;
}

}  // namespace

InputSpec crossings_input(bool required) {
  return {.name = "crossings",
          .kind = InputKind::Points,
          .title = "Level crossings",
          .help = "Points or a table: the FRA inventory, OpenStreetMap, or your own.",
          .required = required,
          .fields = crossing_fields()};
}

InputSpec accidents_input() {
  using enum FieldType;
  return {.name = "accidents",
          .kind = InputKind::Table,
          .title = "Crossing accidents",
          .help = "A row for each accident at a level crossing, such as FRA's Form 57 reports.",
          .fields = {
              {.name = "crossing_id", .type = Text, .help = "The id of the crossing.", .required = true},
              plain("date", Date, "The day of the accident.", "year and month"),
              ranged("year", Whole, 0, 2200, "The year, where there is no date. 75 to 99 are 1975 to 1999."),
              ranged("month", Whole, 1, 12, "The month, where there is no date."),
              plain("state", Text, "A name, postal code or FIPS code.", "the state of its crossing"),
              plain("county", Text, "The county."),
              plain("report_id", Text, "The number of the report, by which repeats are found."),
              ranged("killed", Whole, 0, 2000, "People killed."),
              ranged("injured", Whole, 0, 5000, "People injured."),
          }};
}

std::vector<SettingSpec> crossing_settings() {
  std::vector<SettingSpec> specs{
      {.key = "crossings.rank_private",
       .default_value = false,
       .help = "Rank private crossings too. The formula was fitted to public ones."}};
  for (const auto& more : {crossing_repeat_settings(), history_settings(), crossing_default_settings(),
                           crossing_model_settings(), local_fit_settings(), level_settings()}) {
    specs.insert(specs.end(), more.begin(), more.end());
  }
  return specs;
}

}  // namespace railrisk
