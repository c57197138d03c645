#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/parse_number.h"
#include "railrisk/jobs/ballast/scenario.h"

namespace railrisk {

namespace {

constexpr std::array force_fields{"weight_n", "aerodynamic_n", "vibration_n", "interlock_n"};
constexpr std::array particle_fields{"size_mm", "density_kg_m3", "wind_coefficient", "pressure_pa",
                                     "acceleration_g"};

double plain_number(std::string_view text) {
  text = trim(text);
  const auto parsed = parse_number(
      text, text.find(',') == std::string_view::npos ? DecimalMark::Point : DecimalMark::Unknown);
  if (!parsed || !parsed->suffix.empty() || std::abs(parsed->value) > 1e12) {
    throw Error(
        fmt::format("'{}' is not clearly a number. Write one such as 0.25, or normal(0.25, 0.1).", text));
  }
  return parsed->value;
}

/// "1.5", "normal(1.5, 0.2)", or with decimal commas "normal(1,5; 0,2)".
BallastVariable parse_variable(std::string_view text) {
  text = trim(text);
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos || !text.ends_with(')')) return BallastVariable(plain_number(text));
  const std::string_view list = text.substr(open + 1, text.size() - open - 2);
  std::vector<double> numbers;
  for (const std::string_view part : split(list, list.find(';') == std::string_view::npos ? ',' : ';')) {
    numbers.push_back(plain_number(part));
  }
  return {trim(text.substr(0, open)), std::move(numbers)};
}

class ScenarioReader {
 public:
  ScenarioReader(const Records& records, std::size_t row, JobContext& context)
      : records_(records), row_(row), context_(context) {}

  BallastScenario read() {
    scenario_.id = records_.id(row_);
    const auto speed = number("speed_kmh");
    if (!speed) fail("speed_kmh", "A scenario needs a speed, above 0 and up to 700 km/h.");
    scenario_.speed_kmh = std::round(*speed * 1e9) / 1e9;
    scenario_.ballastless = records_.field("ballastless").flag(row_).value_or(false);
    scenario_.length_m = number_or("length_m", context_.settings().number("ballast.length_m"));
    if (scenario_.ballastless) return scenario_;
    scenario_.profile = {number_or("bed_height_m", BallastProfile().bed_height_m),
                         number_or("shoulder_height_m", BallastProfile().shoulder_height_m)};
    if (const auto per_m = number("particles_per_m"))
      scenario_.exposed = std::llround(*per_m * scenario_.length_m);
    read_loading();
    return scenario_;
  }

 private:
  [[noreturn]] void fail(std::string_view field, std::string_view cause) const {
    throw Error(fmt::format("{}, scenario {}, field {}: {}", records_.label, scenario_.id, field, cause));
  }

  std::optional<double> number(std::string_view field) const { return records_.field(field).number(row_); }
  bool has(std::string_view field) const { return records_.field(field).text(row_).has_value(); }

  double number_or(const char* field, double fallback) {
    if (!number(field)) scenario_.assumed.emplace_back(field);
    return number(field).value_or(fallback);
  }

  BallastVariable variable(std::string_view field) const {
    if (!has(field)) fail(field, "The simulation needs this value or distribution too.");
    try {
      return parse_variable(*records_.field(field).text(row_));
    } catch (const Error& error) {
      fail(field, error.what());
    }
  }

  /// The bounds catch a value in another unit.
  BallastVariable variable(std::string_view field, double low, double high) const {
    BallastVariable value = variable(field);
    if (value.mean() < low || value.mean() > high) {
      fail(field, fmt::format("The mean is {:g}, and should be from {:g} to {:g}. Check the unit.",
                              value.mean(), low, high));
    }
    return value;
  }

  void read_loading() {
    const auto given = [this](const char* field) { return has(field); };
    const bool forces = std::ranges::any_of(force_fields, given);
    const bool particle = std::ranges::any_of(particle_fields, given);
    if (!forces && !particle) return;
    if (forces && particle) {
      fail(*std::ranges::find_if(particle_fields, given),
           "Give either the forces or the particle's properties, not both.");
    }
    BallastLoading loading{.interlock_share = context_.settings().number("ballast.interlock_share")};
    if (forces) {
      loading.variables =
          BallastForces{variable("weight_n", 1e-4, 100), variable("aerodynamic_n"), variable("vibration_n"),
                        has("interlock_n") ? std::optional(variable("interlock_n")) : std::nullopt};
    } else {
      loading.variables =
          BallastParticle{variable("size_mm", 1, 200), variable("density_kg_m3", 500, 8000),
                          variable("wind_coefficient"), variable("pressure_pa"), variable("acceleration_g")};
    }
    if (!has("interlock_n")) scenario_.assumed.emplace_back("interlock_n");
    if (const auto measured = number("measured_at_kmh"))
      loading.aerodynamic_factor = std::pow(scenario_.speed_kmh / *measured, 2);
    if (lifts_without_wind(loading)) {
      context_.findings().add(records_.finding(
          row_, "lifts_without_wind", Action::Noted,
          "The mean vibration alone overcomes weight and interlock, so most particles lift at any speed."));
    }
    scenario_.loading = std::move(loading);
  }

  const Records& records_;
  std::size_t row_;
  JobContext& context_;
  BallastScenario scenario_;
};

std::vector<BallastScenario> combinations(const Settings& settings) {
  std::vector<BallastScenario> scenarios;
  for (const double bed : settings.numbers("ballast.bed_heights_m")) {
    for (const double shoulder : settings.numbers("ballast.shoulder_heights_m")) {
      for (const double speed : settings.numbers("ballast.speeds_kmh")) {
        BallastScenario& scenario = scenarios.emplace_back();
        scenario.id = fmt::format("{:g} km/h, bed {:g} m, shoulder {:g} m", speed, bed, shoulder);
        scenario.speed_kmh = speed;
        scenario.profile = {bed, shoulder};
        scenario.length_m = settings.number("ballast.length_m");
      }
    }
  }
  if (scenarios.empty()) {
    throw UsageError(
        "ballast.speeds_kmh, ballast.bed_heights_m and ballast.shoulder_heights_m each need a value.");
  }
  return scenarios;
}

FieldSpec number_field(std::string name, std::string help, double min, double max,
                       std::string fallback = {}) {
  return {.name = std::move(name),
          .type = FieldType::Number,
          .help = std::move(help),
          .min = min,
          .max = max,
          .fallback = std::move(fallback)};
}

}  // namespace

InputSpec ballast_scenarios_input() {
  FieldSpec speed = number_field("speed_kmh", "The train's speed.", 1, 700);
  speed.required = true;
  return {
      .name = "scenarios",
      .kind = InputKind::Table,
      .title = "Scenarios",
      .help = "A row for each scenario. One with distributions, such as normal(0.8, 0.2), is also simulated.",
      .fields =
          {{.name = "id", .help = "The scenario's name."},
           speed,
           number_field("bed_height_m", "The bed above the top of the sleepers: -0.04 if lowered by 4 cm.",
                        -0.5, 0.5, "0"),
           number_field("shoulder_height_m", "The shoulder above the top of the sleepers.", -0.5, 1, "0.15"),
           number_field("length_m", "The length of track.", 0.1, 1e7, "the setting ballast.length_m"),
           {.name = "ballastless",
            .type = FieldType::Flag,
            .help = "Slab track, which has no flying ballast.",
            .fallback = "no"},
           number_field("particles_per_m", "Particles that lie exposed on a metre of track.", 0, 1e5),
           number_field("measured_at_kmh",
                        "The speed at which the aerodynamic force or pressure holds. It is scaled by the "
                        "square of the speed.",
                        1, 700, "the scenario's speed"),
           {.name = "weight_n", .help = "Distribution of a particle's weight."},
           {.name = "aerodynamic_n", .help = "Distribution of the aerodynamic lift."},
           {.name = "vibration_n", .help = "Distribution of the force of the bed's vibration."},
           {.name = "interlock_n",
            .help = "Distribution of the interlock force.",
            .fallback = "ballast.interlock_share of the weight"},
           {.name = "size_mm", .help = "In place of the forces: distribution of a particle's size."},
           {.name = "density_kg_m3", .help = "Distribution of the stone's density."},
           {.name = "wind_coefficient", .help = "Distribution of the aerodynamic coefficient."},
           {.name = "pressure_pa", .help = "Distribution of the air pressure."},
           {.name = "acceleration_g", .help = "Distribution of the bed's upward acceleration."}},
      .repeatable = true};
}

std::vector<SettingSpec> ballast_job_settings() {
  return {{.key = "ballast.speeds_kmh",
           .default_value = std::vector{250.0, 300.0, 350.0, 400.0},
           .help = "The speeds to compare when no scenarios are given.",
           .min = 1,
           .max = 700},
          {.key = "ballast.bed_heights_m",
           .default_value = std::vector{0.0, ballast_lowest_bed_m},
           .help = "The heights of the bed to compare when no scenarios are given.",
           .min = -0.5,
           .max = 0.5},
          {.key = "ballast.shoulder_heights_m",
           .default_value = std::vector{ballast_highest_shoulder_m, 0.0},
           .help = "The heights of the shoulder to compare when no scenarios are given.",
           .min = -0.5,
           .max = 1},
          {.key = "ballast.length_m",
           .default_value = ballast_table_length_m,
           .help = "The length of track in a scenario that gives none.",
           .min = 0.1,
           .max = 1e7},
          {.key = "ballast.interlock_share",
           .default_value = 0.1,
           .help = "The interlock force as a share of the weight, where a scenario gives none.",
           .min = 0,
           .max = 10},
          {.key = "ballast.trials",
           .default_value = 1e6,
           .help = "Particles drawn for each scenario.",
           .min = 100,
           .max = 2e9,
           .whole = true},
          {.key = "ballast.seed",
           .default_value = 1.0,
           .help = "The same seed gives the same draws.",
           .min = 0,
           .max = 2e9,
           .whole = true},
          {.key = "ballast.confidence",
           .default_value = 0.95,
           .help = "Of the interval around a simulated probability.",
           .min = 0.5,
           .max = 0.9999}};
}

std::vector<BallastScenario> read_ballast_scenarios(JobContext& context) {
  if (!context.has("scenarios")) return combinations(context.settings());
  const Records records = context.read("scenarios");
  std::vector<BallastScenario> scenarios;
  scenarios.reserve(records.size());
  for (std::size_t row = 0; row < records.size(); ++row)
    scenarios.push_back(ScenarioReader(records, row, context).read());
  return scenarios;
}

}  // namespace railrisk
