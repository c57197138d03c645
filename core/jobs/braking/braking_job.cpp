// The job `braking`: stopping distances and safe speeds, with the formula fitted to braking tests if given.
// Guarantees: the summary says so if the coefficients were not fitted. A speed outside the formula's range
// gets a warning.
// Does not handle: tracks or elevation. Each case has one speed and one gradient.

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/jobs/braking/braking_results.h"

namespace railrisk {

namespace {

constexpr double fastest_kmh = 600;
constexpr double steepest_permille = 250;
/// A fit is trusted this far beyond the speeds that were tested.
constexpr double tested_margin = 0.1;

using Tests = std::vector<NamedBrakingTest>;

Tests read_tests(JobContext& context) {
  const Records records = context.read("tests");
  Tests tests;
  std::size_t on_the_level = 0;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const auto kmh = records.field("speed_kmh").number(row);
    const auto distance_m = records.field("distance_m").number(row);
    const auto gradient = records.field("gradient_permille").number(row);
    if (!kmh || !distance_m) {
      context.findings().add(
          records.finding(row, "incomplete_test", Action::LeftOut, "A test needs a speed and a distance."));
      continue;
    }
    on_the_level += gradient ? 0 : 1;
    tests.push_back({records.id(row), {Speed::from_kmh(*kmh), *distance_m, gradient.value_or(0)}});
  }
  if (tests.empty())
    throw Error(fmt::format("{} has no test with both a speed and a distance.", records.label));
  if (on_the_level > 0)
    context.feedback().warn(fmt::format("{}: tests without a gradient count as level.", records.label));
  return tests;
}

BrakingCoefficient chosen_coefficient(const BrakingModel& model, const Settings& settings) {
  const std::vector<BrakingCoefficient> coefficients = fittable_coefficients(model);
  const std::string& chosen = settings.text("braking.fit");
  if (chosen == "auto") return coefficients.front();
  std::vector<std::string> names;
  for (const BrakingCoefficient& coefficient : coefficients) {
    if (coefficient.name == chosen) return coefficient;
    names.emplace_back(coefficient.name);
  }
  throw UsageError(fmt::format("braking.fit is {}, but the formula {} can be fitted only by {}.", chosen,
                               settings.text("braking.formula"), join(names, " or ")));
}

/// The chosen formula's fit, then those of the others for comparison.
std::vector<BrakingFit> fit_formulas(const BrakingModel& model, const Tests& named, JobContext& context) {
  std::vector<BrakingTest> tests(named.size());
  std::ranges::transform(named, tests.begin(), &NamedBrakingTest::test);
  const BrakingCoefficient coefficient = chosen_coefficient(model, context.settings());
  const std::optional<BrakingFit> chosen = fit_braking(model, coefficient, tests);
  if (!chosen) {
    throw Error(
        fmt::format("{}: no allowed value of braking.{} fits these tests. Check the units of speed and "
                    "distance, or choose another formula.",
                    context.input("tests").path, coefficient.name));
  }
  std::vector<BrakingFit> fits{*chosen};
  for (std::size_t i = 0; i < braking_formula_words().size(); ++i) {
    context.feedback().throw_if_cancelled();
    BrakingModel other = model;
    other.formula = static_cast<BrakingFormula>(i);
    if (other.formula == model.formula) continue;
    if (const auto fit = fit_braking(other, fittable_coefficients(other).front(), tests))
      fits.push_back(*fit);
  }
  return fits;
}

std::vector<BrakingCase> read_cases(JobContext& context, Results& results) {
  const Settings& settings = context.settings();
  const double gradient = settings.number("braking.gradient_permille");
  const std::optional<double> sight_m = settings.number("braking.sight_distance_m") > 0
                                            ? std::optional(settings.number("braking.sight_distance_m"))
                                            : std::nullopt;
  std::vector<BrakingCase> cases;
  if (!context.has("cases")) {
    for (const double kmh : settings.numbers("braking.speeds_kmh"))
      cases.push_back({std::to_string(cases.size() + 1), Speed::from_kmh(kmh), gradient, sight_m});
    if (cases.empty()) throw UsageError("Give at least one speed with --speed, or a table with --cases.");
    return cases;
  }
  const Records records = context.read("cases");
  for (std::size_t row = 0; row < records.size(); ++row) {
    const auto kmh = records.field("speed_kmh").number(row);
    if (!kmh) {
      context.findings().add(records.finding(row, "no_speed", Action::LeftOut, "The case has no speed."));
      continue;
    }
    const auto own_gradient = records.field("gradient_permille").number(row);
    const auto own_sight_m = records.field("sight_distance_m").number(row);
    std::vector<std::string> assumed;
    if (!own_gradient) assumed.emplace_back("gradient_permille");
    if (!own_sight_m && sight_m) assumed.emplace_back("sight_distance_m");
    for (const std::string& field : assumed) ++results.assumed["cases"][field];
    cases.push_back({.id = records.id(row),
                     .speed = Speed::from_kmh(*kmh),
                     .gradient_permille = own_gradient.value_or(gradient),
                     .sight_m = own_sight_m ? own_sight_m : sight_m,
                     .assumed = join(assumed, ",")});
  }
  if (cases.empty()) throw Error(fmt::format("{} has no case with a speed.", records.label));
  return cases;
}

double tested_kmh(const NamedBrakingTest& each) { return each.test.speed.kmh(); }

void warn_of_ranges(std::vector<BrakingCase>& cases, const BrakingModel& model, const Tests& tests,
                    JobContext& context) {
  const double slowest = tests.empty() ? 0 : tested_kmh(std::ranges::min(tests, {}, tested_kmh));
  const double fastest = tests.empty() ? 0 : tested_kmh(std::ranges::max(tests, {}, tested_kmh));
  std::map<std::string, std::size_t> counts;
  for (BrakingCase& each : cases) {
    const bool stops = braking_distance_m(model, each.speed, each.gradient_permille).has_value();
    if (!stops) {
      each.warning = "The brakes cannot hold the train on this gradient.";
    } else if (tests.empty()) {
      each.warning = braking_range_warning(model, each.speed);
    } else if (each.speed.kmh() < slowest * (1 - tested_margin) ||
               each.speed.kmh() > fastest * (1 + tested_margin)) {
      each.warning =
          fmt::format("The formula was fitted to tests from {:.1f} to {:.1f} km/h.", slowest, fastest);
    }
    if (each.warning.empty()) continue;
    ++counts[each.warning];
    context.findings().add({.input = "cases",
                            .code = stops ? "outside_formula_range" : "cannot_stop",
                            .message = fmt::format("{:.4g} km/h: {}", each.speed.kmh(), each.warning),
                            .feature_id = each.id});
  }
  for (const auto& [warning, count] : counts)
    context.feedback().warn(fmt::format("{} of {} rows: {}", count, cases.size(), warning));
}

void summarise_cases(const std::vector<BrakingCase>& cases, const BrakingModel& model, Results& results) {
  constexpr std::size_t most_listed = 10;
  if (cases.size() > most_listed) return;
  for (const BrakingCase& each : cases) {
    const auto braking_m = braking_distance_m(model, each.speed, each.gradient_permille);
    results.summary.push_back(
        fmt::format("From {:.4g} km/h: {}", each.speed.kmh(),
                    braking_m ? fmt::format("{:.1f} m to brake, {:.1f} m with the reaction", *braking_m,
                                            *braking_m + reaction_distance_m(model, each.speed))
                              : "the train does not stop"));
  }
}

Results run_braking(JobContext& context) {
  context.feedback().phase("Computing braking distances", 0, 0.6);
  Results results;
  BrakingModel model = braking_model(context.settings());
  const Tests tests = context.has("tests") ? read_tests(context) : Tests();
  std::vector<BrakingFit> fits;
  if (!tests.empty()) {
    fits = fit_formulas(model, tests, context);
    const BrakingFit& fit = fits.front();
    model = fit.model;
    results.summary.push_back(fmt::format(
        "Fitted braking.{} = {:.4g}, with a typical error of {:.1f} m and a worst overrun of {:.1f} m",
        fit.coefficient.name, fit.value(), fit.rms_error_m, fit.worst_overrun_m));
    results.notes.emplace_back(fmt::format("braking.fitted.{}", fit.coefficient.name),
                               fmt::to_string(fit.value()));
  } else {
    const std::string note =
        "The coefficients were not fitted to your trains. The defaults are a light railcar's in emergency "
        "braking, or our assumptions";
    results.summary.push_back(note);
    results.notes.emplace_back("braking.assumption.coefficients", note + ".");
  }
  results.notes.emplace_back(
      "braking.assumption.reaction",
      "The default reaction time is RailRisk's assumption. The speed is constant during it.");

  std::vector<BrakingCase> cases = read_cases(context, results);
  warn_of_ranges(cases, model, tests, context);
  summarise_cases(cases, model, results);
  double top_kmh = 0;
  for (const BrakingCase& each : cases) top_kmh = std::max(top_kmh, each.speed.kmh());
  for (const NamedBrakingTest& each : tests) top_kmh = std::max(top_kmh, tested_kmh(each));
  results.charts.push_back(braking_chart(model, Speed::from_kmh(top_kmh),
                                         context.settings().number("braking.gradient_permille"), tests));
  results.tables.push_back(braking_table(model, std::move(cases)));
  if (!tests.empty()) {
    results.tables.push_back(braking_fit_table(std::move(fits)));
    results.tables.push_back(braking_tests_table(model, tests));
  }
  return results;
}

std::vector<InputSpec> braking_inputs() {
  const FieldSpec id{.name = "id", .help = "The row's name in the results.", .fallback = "its number"};
  const auto speed = [](double min) {
    return FieldSpec{.name = "speed_kmh",
                     .type = FieldType::Number,
                     .help = "The speed at the start.",
                     .min = min,
                     .max = fastest_kmh,
                     .required = true};
  };
  FieldSpec gradient{.name = "gradient_permille",
                     .type = FieldType::Number,
                     .help = "In per mille, positive uphill.",
                     .min = -steepest_permille,
                     .max = steepest_permille,
                     .fallback = "level"};
  const InputSpec tests{
      .name = "tests",
      .title = "Braking tests",
      .help = "Measured stops of one train and kind of braking. The formula is fitted to them.",
      .fields = {id,
                 speed(1),
                 {.name = "distance_m",
                  .type = FieldType::Number,
                  .help = "From applying the brake to standstill, without the driver's reaction.",
                  .min = 0.01,
                  .max = 50'000,
                  .required = true},
                 gradient},
      .repeatable = true};
  gradient.fallback.clear();
  gradient.default_settings = {"braking.gradient_permille"};
  const InputSpec cases{
      .name = "cases",
      .title = "Cases",
      .help = "Speeds, gradients and sight distances to work out, in place of the list of speeds.",
      .fields = {id,
                 speed(0),
                 gradient,
                 {.name = "sight_distance_m",
                  .type = FieldType::Number,
                  .help = "How far ahead the driver sees an obstacle.",
                  .default_settings = {"braking.sight_distance_m"}}},
      .repeatable = true};
  return {cases, tests};
}

}  // namespace

Job braking_job() {
  std::vector<SettingSpec> settings = braking_settings();
  settings.insert(
      settings.end(),
      {{.key = "braking.speeds_kmh",
        .default_value = std::vector<double>{10, 20, 30, 40, 50, 60, 70},
        .help = "The speeds, in km/h, that the job braking works out.",
        .min = 0,
        .max = fastest_kmh},
       {.key = "braking.gradient_permille",
        .default_value = 0.0,
        .help = "The gradient in the job braking, in per mille and positive uphill.",
        .min = -steepest_permille,
        .max = steepest_permille},
       {.key = "braking.sight_distance_m",
        .default_value = 0.0,
        .help = "The sight distance in the job braking, in metres; 0 for none.",
        .min = 0,
        .max = 50'000},
       {.key = "braking.fit",
        .default_value = std::string("auto"),
        .help = "The coefficient that is fitted to the tests; auto takes the formula's usual one.",
        .choices = {"auto", "braked_percent", "phi", "psi", "deceleration_mps2", "friction",
                    "braked_share"}}});
  return {.name = "braking",
          .title = "Braking distances",
          .help =
              "Works out braking and stopping distances, impact speeds and safe speeds, and fits a formula "
              "to your own braking tests.",
          .inputs = braking_inputs(),
          .options = {{"speed", "braking.speeds_kmh"},
                      {"gradient", "braking.gradient_permille"},
                      {"sight", "braking.sight_distance_m"},
                      {"formula", "braking.formula"}},
          .settings = std::move(settings),
          .outputs = {braking_layer(), braking_fit_layer(), braking_tests_layer()},
          .run = run_braking};
}

}  // namespace railrisk
