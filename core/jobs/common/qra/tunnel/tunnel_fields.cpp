#include "railrisk/jobs/common/qra/tunnel/tunnel_fields.h"

#include "railrisk/base/text.h"

namespace railrisk {

std::optional<double> TunnelField::get(const Tunnel& tunnel) const {
  return std::visit([&](auto pointer) { return std::optional<double>(tunnel.*pointer); }, member);
}

void TunnelField::set(Tunnel& tunnel, std::optional<double> value) const {
  if (value) std::visit([&](auto pointer) { tunnel.*pointer = *value; }, member);
}

const std::vector<TunnelField>& tunnel_fields() {
  using Used = TunnelField::Used;
  static const std::vector<TunnelField> fields{
      {"length_m",
       "Length (m)",
       "From portal to portal.",
       5,
       200'000,
       &Tunnel::length_m,
       {},
       "length_km, or from geometry"},
      {"trains_per_day", "Trains a day", "Passenger trains on all tracks, both ways.", 0, 5000,
       &Tunnel::trains_per_day, 43, "from the tracks"},
      {"speed_kmh", "Speed (km/h)", "Lethality is the same at all speeds up to 100 km/h.", 1, 650,
       &Tunnel::speed_kmh, 100, "from the tracks"},
      {"passengers_per_train", "Passengers on a train",
       "On board in an accident. Marchetta takes 75 % of capacity.", 0, 5000, &Tunnel::passengers_per_train,
       252},
      {"passengers_per_year",
       "Passengers a year",
       "Journeys through the tunnel.",
       1,
       1e10,
       &Tunnel::passengers_per_year,
       {},
       "no individual risk is given"},
      {"fire_lethality", "Fire lethality",
       "The share of those on board who die in a serious fire, from 0 to 1.", 0, 1, &Tunnel::fire_lethality,
       0.11, "", Used::WithoutProbit},
      {"injured_fire_lethality", "Fire lethality of the injured",
       "The same for those whom a crash has left unable to walk.", 0, 1, &Tunnel::injured_fire_lethality, 1,
       "", Used::WithoutProbit},
      {"section_m2", "Free section (m²)", "The tunnel's free area, for the probit.", 2, 1000,
       &Tunnel::section_m2, 38, "", Used::WithProbit},
      {"smoke_speed_mps", "Smoke speed (m/s)", "For the probit: 1.5 without fans, 3 with them.", 0.05, 30,
       &Tunnel::smoke_speed_mps, 1.5, "", Used::WithProbit},
      {"escape_distance_m",
       "Escape distance (m)",
       "For the probit: half the longest way between two exits.",
       0,
       100'000,
       &Tunnel::escape_distance_m,
       {},
       "half the length",
       Used::WithProbit},
      {"p_second_train_derailment",
       "Second train after a derailment",
       "The probability that a train runs into a serious derailment.",
       0,
       1,
       &Tunnel::p_second_train_derailment,
       {},
       "from the trees"},
      {"p_second_train_fire",
       "Second train near a fire",
       "The probability that a train comes near a serious fire.",
       0,
       1,
       &Tunnel::p_second_train_fire,
       {},
       "from the trees"}};
  return fields;
}

InputSpec tunnels_input() {
  InputSpec input{
      .name = "tunnels",
      .title = "Tunnels",
      .help =
          "A row for each tunnel: a plain table, lines or points. With tracks, each row describes the tunnel "
          "on the track that it names.",
      .fields = {{.name = "id", .help = "The tunnel's name in the results.", .fallback = "the row's number"},
                 {.name = "track_id",
                  .help = "The id of a track that is flagged as this tunnel. For tracks side by side, one "
                          "for each, with commas.",
                  .fallback = "id"},
                 {.name = "tunnel",
                  .help = "If there is such a column, a row is passed over where it is no, and a line also "
                          "where it is blank."},
                 {.name = "length_km",
                  .type = FieldType::Number,
                  .help = "In place of length_m.",
                  .min = 0.005,
                  .max = 200}},
      .repeatable = true};
  for (const TunnelField& field : tunnel_fields()) {
    input.fields.push_back({.name = field.name,
                            .type = FieldType::Number,
                            .help = field.help,
                            .min = field.min,
                            .max = field.max,
                            .fallback = field.fallback});
    if (field.default_value) input.fields.back().default_settings = {field.default_key()};
  }
  input.fields.push_back({.name = "measures",
                          .help = "The safety measures in place, such as I-4, I-25, O-30.",
                          .fallback = "none"});
  input.fields.push_back({.name = "added_measures",
                          .help = "Further measures or groups to try, such as IG3.",
                          .fallback = "none"});
  return input;
}

InputSpec given_scenarios_input() {
  return {.name = "scenarios",
          .title = "Given scenarios",
          .help =
              "Frequencies or severities from a study of your own, in place of the model's, for the tunnels "
              "as they are.",
          .fields = {{.name = "site_id", .help = "The tunnel's id.", .required = true},
                     {.name = "scenario", .help = "Such as F02.", .required = true},
                     {.name = "frequency_per_km_year",
                      .type = FieldType::Number,
                      .help = "For each km of the tunnel.",
                      .max = 1000,
                      .fallback = "from the model"},
                     {.name = "fwi",
                      .type = FieldType::Number,
                      .help = "Each time that it happens.",
                      .max = 10'000,
                      .fallback = "from the model"}},
          .repeatable = true};
}

std::vector<SettingSpec> tunnel_settings() {
  std::vector<SettingSpec> specs = tunnel_rule_settings();
  specs.push_back({.key = "tunnel.added_measures",
                   .default_value = std::vector<std::string>{},
                   .help = "Measures or intervention groups to try in every tunnel, such as IG2, IG3."});
  for (const TunnelField& field : tunnel_fields()) {
    if (!field.default_value) continue;
    specs.push_back({.key = field.default_key(),
                     .default_value = *field.default_value,
                     .help = "Assumed for a tunnel without " + field.name + ".",
                     .min = field.min,
                     .max = field.max});
  }
  const std::vector<SettingSpec> criteria = criteria_settings();
  specs.insert(specs.end(), criteria.begin(), criteria.end());
  return specs;
}

std::vector<std::string> listed_names(std::string_view text, std::string_view more_separators) {
  const std::string separators = std::string(",;").append(more_separators);
  std::vector<std::string> names;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (const std::string_view name = trim(text.substr(0, end)); !name.empty()) names.emplace_back(name);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return names;
}

}  // namespace railrisk
