// The declaration of the `tracks` input: its fields, their limits, and what stands in for each.
#include "railrisk/jobs/common/tracks/track_set.h"

namespace railrisk {

namespace {

std::vector<std::string> for_each_kind(const std::string& name) {
  std::vector<std::string> keys;
  for (const std::string& kind : kind_words()) keys.push_back(("defaults." + kind).append(".").append(name));
  return keys;
}

FieldSpec flag(const std::string& name, std::string help, std::string fallback) {
  return {.name = name, .type = FieldType::Flag, .help = std::move(help), .fallback = std::move(fallback)};
}

FieldSpec defaulted_flag(const std::string& name, std::string help, std::string fallback = "") {
  FieldSpec field = flag(name, std::move(help), std::move(fallback));
  field.default_settings = {"defaults." + name};
  return field;
}

FieldSpec defaulted_choice(const std::string& name, std::string help,
                           const std::vector<std::string>& choices) {
  return {.name = name,
          .type = FieldType::Choice,
          .help = std::move(help),
          .choices = choices,
          .default_settings = {"defaults." + name}};
}

std::vector<FieldSpec> track_fields() {
  constexpr double fastest_mph = 400;
  return {
      {.name = "id", .help = "The track's name in the results.", .fallback = "the feature's number"},
      defaulted_choice("kind", "What the track is used for.", kind_words()),
      {.name = "track_count",
       .type = FieldType::Whole,
       .help = "How many tracks the line stands for.",
       .min = 1,
       .max = 60,
       .fallback = "1"},
      {.name = "spacing_m",
       .type = FieldType::Number,
       .help = "Between the tracks of a centre line; for a single track, to its nearest neighbour.",
       .min = 2.5,
       .max = 200,
       .fallback = "from geometry",
       .default_settings = {"defaults.spacing_m"}},
      {.name = "track_class",
       .type = FieldType::Whole,
       .help = "FRA track class. Excepted track (X) counts as 1.",
       .min = 1,
       .max = 9,
       .fallback = "from the speed",
       .default_settings = for_each_kind("track_class")},
      {.name = "mgt",
       .type = FieldType::Number,
       .help = "Million gross tons a year on one track.",
       .max = 1000,
       .default_settings = for_each_kind("mgt")},
      {.name = "trains_per_day",
       .type = FieldType::Number,
       .help = "On one track, both ways.",
       .max = 5000,
       .fallback = "from mgt",
       .default_settings = {"defaults.gross_tons_per_train", "defaults.passenger_trains_per_day"}},
      {.name = "trains_passenger",
       .type = FieldType::Number,
       .help = "How many of those trains carry passengers.",
       .max = 5000,
       .fallback = "all count as freight trains, unless passenger only"},
      flag("passenger_only", "No freight trains run.", "no"),
      {.name = "signalled",
       .type = FieldType::Flag,
       .help = "The track has signals.",
       .fallback = "from control",
       .default_settings = for_each_kind("signalled")},
      {.name = "control",
       .type = FieldType::Choice,
       .help = "Train control: PTC or the like, track circuits, or neither.",
       .choices = control_words(),
       .fallback = "dark if not signalled",
       .default_settings = for_each_kind("control")},
      {.name = "max_speed_mph",
       .type = FieldType::Number,
       .help = "Line speed.",
       .min = 1,
       .max = fastest_mph,
       .default_settings = for_each_kind("speed_mph")},
      {.name = "avg_speed_mph",
       .type = FieldType::Number,
       .help = "Average train speed.",
       .min = 1,
       .max = fastest_mph,
       .fallback = "the line speed"},
      defaulted_flag("idw", "There is an intrusion detection and warning system."),
      defaulted_choice("equipment", "The strength of the rolling stock.", equipment_words()),
      defaulted_flag("hazmat", "Hazardous materials are carried.", "no if passenger only"),
      defaulted_choice("barrier", "A barrier on both sides, or on one, seen in the line's direction.",
                       barrier_words()),
      defaulted_flag("guard_rail", "There is a guard rail."),
      defaulted_flag("parapet", "There is a parapet."),
      defaulted_choice("structure", "Structures beside the track that could throw a train back.",
                       structure_words()),
      defaulted_flag("curved", "The track is curved.", "from geometry"),
      defaulted_flag("on_gradient", "The track is on a gradient.", "from the DEM"),
      {.name = "elevation_m",
       .type = FieldType::Number,
       .help = "Height of the rail, on the same datum as its neighbours' and the DEM's.",
       .min = -500,
       .max = 9000,
       .fallback = "from the DEM, else level with its neighbours"},
      flag("bridge", "The track is on a bridge.", "no"),
      flag("tunnel", "The track is in a tunnel.", "no"),
      flag("electrified", "The track is electrified.", "unknown"),
      flag("ballastless", "Slab track.", "no"),
      {.name = "bed_height_m",
       .type = FieldType::Number,
       .help = "The ballast between the rails, above the sleepers: -0.04 if it is lowered by 4 cm.",
       .min = -0.3,
       .max = 0.3,
       .fallback = "0"},
      {.name = "shoulder_height_m",
       .type = FieldType::Number,
       .help = "The ballast shoulder, above the sleepers.",
       .min = -0.3,
       .max = 0.5,
       .fallback = "0.15"},
      flag("flammables", "Flammable liquids or gases are carried.", "unknown"),
      flag("fuel_nearby", "Fuel is stored or burnt beside the track.", "unknown"),
      flag("frequent_maintenance", "The track is often worked on.", "unknown"),
      flag("poor_drainage", "Rain, snow or vegetation overtax the drains.", "unknown"),
  };
}

}  // namespace

InputSpec tracks_input(bool required) {
  return {.name = "tracks",
          .kind = InputKind::Lines,
          .title = "Tracks",
          .help = "Rail lines: a line for each track, or centre lines with a track count.",
          .required = required,
          .fields = track_fields()};
}

std::vector<SettingSpec> track_settings() {
  std::vector<SettingSpec> specs = track_default_settings();
  specs.push_back({.key = "tracks.traffic_is_route_total",
                   .default_value = false,
                   .help = "mgt and trains_per_day are totals for the route, to be divided by track_count."});
  specs.insert(
      specs.end(),
      {{.key = "defaults.gross_tons_per_train",
        .default_value = 6500.0,
        .help = "Turns mgt into freight trains where trains_per_day is unknown. The value is our assumption.",
        .min = 10,
        .max = 100000},
       {.key = "defaults.passenger_trains_per_day",
        .default_value = 20.0,
        .help = "On a passenger-only track whose trains_per_day is unknown. The value is our assumption.",
        .min = 0,
        .max = 5000}});
  return specs;
}

}  // namespace railrisk
