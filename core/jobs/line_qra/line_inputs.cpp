#include "railrisk/jobs/line_qra/line_inputs.h"

#include <algorithm>
#include <array>

#include "railrisk/jobs/common/qra/tunnel/tunnel_fields.h"
#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/models/intrusion/collision.h"

namespace railrisk {

namespace {

FieldSpec number_field(std::string name, std::string help, double min, double max, std::string fallback,
                       const std::string& setting = {}) {
  FieldSpec field{.name = std::move(name),
                  .type = FieldType::Number,
                  .help = std::move(help),
                  .min = min,
                  .max = max,
                  .fallback = std::move(fallback)};
  if (!setting.empty()) field.default_settings = {setting};
  return field;
}

}  // namespace

std::vector<FieldSpec> on_board_fields() {
  return {number_field("passengers_per_train", "On board in an accident. Marchetta takes 75 % of capacity.",
                       1, 5000, "", "line.defaults.passengers_per_train"),
          number_field("fire_lethality", "The share of those on board who die in a serious fire in the open.",
                       0, 1, "", "line.defaults.fire_lethality"),
          number_field("tunnel_fire_lethality", "The same in a tunnel.", 0, 1, "",
                       "tunnel.defaults.fire_lethality")};
}

InputSpec line_sections_input() {
  InputSpec input{
      .name = "sections",
      .title = "Line sections",
      .help = "A row for each section of line, with all its tracks: a plain table, or lines.",
      .fields =
          {{.name = "id", .help = "The section's name in the results.", .fallback = "the row's number"},
           {.name = "line_name", .help = "The line that it is a part of."},
           number_field("milepost_from", "The milepost or kilometre point at its start.", -1000, 20'000, ""),
           number_field("milepost_to", "The same at its end.", -1000, 20'000, ""),
           number_field("length_m", "With its tunnels.", 1, 5e6, "length_km, or from geometry"),
           number_field("length_km", "In place of length_m.", 0.001, 5000, ""),
           {.name = "track_count",
            .type = FieldType::Whole,
            .help = "How many tracks it has.",
            .min = 1,
            .max = 60,
            .fallback = "one track with all the trains, and a second as busy beside it"},
           number_field("spacing_m", "Between track centres.", 2.5, 200, "", "defaults.spacing_m"),
           number_field("trains_per_day", "Passenger trains on all tracks, both ways.", 0, 5000, "",
                        "line.defaults.trains_per_day"),
           number_field("speed_kmh", "Line speed. Lethality is the same at all speeds up to 100 km/h.", 1,
                        650, "", "line.defaults.speed_kmh"),
           number_field("passengers_per_year", "Journeys over the section.", 1, 1e10,
                        "from the trains and the passengers on each"),
           {.name = "tunnel", .type = FieldType::Flag, .help = "All of it is in a tunnel.", .fallback = "no"},
           number_field("tunnel_length_m", "How much of it is in tunnels. That part is judged apart.", 0, 5e6,
                        "from tunnel"),
           number_field("derailment_rate",
                        "Your own figure: derailments for a million passenger train-miles.", 0, 1000,
                        "from the trees")},
      .repeatable = true};
  std::ranges::move(on_board_fields(), std::back_inserter(input.fields));
  return input;
}

InputSpec line_tracks_input() {
  InputSpec input = tracks_input(false);
  std::ranges::move(on_board_fields(), std::back_inserter(input.fields));
  return input;
}

InputSpec assessed_results_input() {
  return {
      .name = "results",
      .kind = InputKind::File,
      .title = "Results of assess",
      .help =
          "A GeoPackage from assess, whose segments and derailments are used. It may also be the output."};
}

std::vector<SettingSpec> line_settings() {
  const auto number = [](const std::string& key, double value, double min, double max, std::string help) {
    return SettingSpec{
        .key = "line." + key, .default_value = value, .help = std::move(help), .min = min, .max = max};
  };
  std::vector<SettingSpec> specs{
      {.key = "line.assessed_derailments",
       .default_value = true,
       .help = "With results of assess, its derailments a year stand in place of the fault tree's rate."},
      number("injured_fire_lethality", 0.1, 0, 1,
             "The share of those whom a crash has left unable to walk who die in a fire in the open. Our "
             "example."),
      number("defaults.fire_lethality", 0.001, 0, 1,
             "The share of those on board who die in a serious fire in the open. Our example."),
      number("defaults.trains_per_day", 43, 0.01, 5000, "Assumed for a line section without trains_per_day."),
      number("defaults.speed_kmh", 100, 1, 650, "Assumed for a line section without speed_kmh."),
      number("defaults.passengers_per_train", 252, 1, 5000,
             "Assumed for a line section or a track that gives no number of passengers.")};
  constexpr std::array from_tunnels{"tunnel.injured_per_death", "tunnel.second_train_share",
                                    "tunnel.defaults.fire_lethality",
                                    "tunnel.defaults.injured_fire_lethality"};
  for (SettingSpec& spec : tunnel_settings()) {
    if (std::ranges::count(from_tunnels, spec.key) > 0) specs.push_back(std::move(spec));
  }
  for (const auto& group : {collision_settings(), criteria_settings()})
    specs.insert(specs.end(), group.begin(), group.end());
  return specs;
}

}  // namespace railrisk
