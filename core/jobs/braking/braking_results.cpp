#include "railrisk/jobs/braking/braking_results.h"

#include <fmt/format.h>

#include <cmath>

#include "railrisk/base/layout.h"

namespace railrisk {

namespace {

using Number = std::optional<double>;

std::string_view formula_word(const BrakingModel& model) {
  return braking_formula_words().at(static_cast<std::size_t>(model.formula));
}

/// Without the digits that the trip through m/s adds.
double kmh_of(Speed speed) { return std::round(speed.kmh() * 1e9) / 1e9; }

Layout<BrakingCase> cases_layout(const BrakingModel& model) {
  using C = const BrakingCase&;
  const auto braking_m = [model](C c) { return braking_distance_m(model, c.speed, c.gradient_permille); };
  Layout<BrakingCase> layout("braking", Shape::None, "A row for each speed or case.");
  layout.add("id", "Case", "The case's id, or its number.", &BrakingCase::id)
      .add("formula", "Formula", "The setting braking.formula.", [model](C) { return formula_word(model); })
      .add("speed_kmh", "Speed (km/h)", "When the danger is seen.", [](C c) { return kmh_of(c.speed); })
      .add("gradient_permille", "Gradient (‰)", "Positive uphill.", &BrakingCase::gradient_permille)
      .add("reaction_distance_m", "Reaction distance (m)", "Run before the brake is applied.",
           [model](C c) { return reaction_distance_m(model, c.speed); })
      .add("braking_distance_m", "Braking distance (m)", "Null where the brakes cannot hold the train.",
           braking_m)
      .add("stopping_distance_m", "Stopping distance (m)", "The two together: the sight distance needed.",
           [model](C c) { return stopping_distance_m(model, c.speed, c.gradient_permille); })
      .add("deceleration_mps2", "Mean deceleration (m/s²)", "Over the braking distance.",
           [braking_m](C c) {
             const Number distance = braking_m(c);
             return distance && *distance > 0 ? Number(c.speed.mps() * c.speed.mps() / 2 / *distance)
                                              : std::nullopt;
           })
      .add("sight_distance_m", "Sight distance (m)", "As in the input.", &BrakingCase::sight_m)
      .add("impact_kmh", "Impact speed (km/h)",
           "At an obstacle at the sight distance; 0 if the train stops short.",
           [model](C c) {
             return c.sight_m ? Number(kmh_of(impact_speed(model, c.speed, *c.sight_m, c.gradient_permille)))
                              : std::nullopt;
           })
      .add("safe_speed_kmh", "Highest safe speed (km/h)",
           "From which the train stops within the sight distance.",
           [model](C c) {
             return c.sight_m ? Number(highest_safe_speed(model, *c.sight_m, c.gradient_permille).kmh())
                              : std::nullopt;
           })
      .add("warning", "Warning", "Why the row should not be trusted; empty within the formula's range.",
           &BrakingCase::warning)
      .add("assumed", "Assumed inputs", "The fields that a setting stood in for.", &BrakingCase::assumed);
  return layout;
}

Layout<BrakingFit> fits_layout(BrakingFormula used) {
  using F = const BrakingFit&;
  Layout<BrakingFit> layout("braking_fit", Shape::None, "Each formula, fitted to the input tests.");
  layout
      .add("formula", "Formula", "A value of the setting braking.formula.",
           [](F f) { return formula_word(f.model); })
      .add("used", "Used", "The layer braking comes from this fit.",
           [used](F f) { return f.model.formula == used; })
      .add("setting", "Coefficient", "The setting that takes the value in other runs and jobs.",
           [](F f) { return fmt::format("braking.{}", f.coefficient.name); })
      .add("value", "Value", "By least squares on the distances.", &BrakingFit::value)
      .add("standard_error", "Standard error", "Of the value; null for a single test.",
           &BrakingFit::standard_error)
      .add("rms_error_m", "Typical error (m)", "The root mean square of the tests' residuals.",
           &BrakingFit::rms_error_m)
      .add("worst_overrun_m", "Worst overrun (m)", "The most by which a test ran past the fitted distance.",
           &BrakingFit::worst_overrun_m);
  return layout;
}

Layout<NamedBrakingTest> tests_layout(const BrakingModel& model) {
  using T = const NamedBrakingTest&;
  const auto fitted_m = [model](T t) {
    return braking_distance_m(model, t.test.speed, t.test.gradient_permille);
  };
  Layout<NamedBrakingTest> layout("braking_tests", Shape::None,
                                  "The input tests beside the fit that is used.");
  layout.add("id", "Test", "The test's id, or its number.", &NamedBrakingTest::id)
      .add("speed_kmh", "Speed (km/h)", "When the brake was applied.",
           [](T t) { return kmh_of(t.test.speed); })
      .add("gradient_permille", "Gradient (‰)", "Positive uphill.",
           [](T t) { return t.test.gradient_permille; })
      .add("distance_m", "Measured (m)", "As in the input.", [](T t) { return t.test.distance_m; })
      .add("fitted_m", "Fitted (m)", "The formula's braking distance.", fitted_m)
      .add("residual_m", "Residual (m)", "Positive where the test ran farther.", [fitted_m](T t) {
        const Number fitted = fitted_m(t);
        return fitted ? Number(t.test.distance_m - *fitted) : std::nullopt;
      });
  return layout;
}

}  // namespace

LayerSpec braking_layer() { return cases_layout({}).spec(); }
ResultTable braking_table(const BrakingModel& model, std::vector<BrakingCase> cases) {
  return cases_layout(model).bind(std::move(cases));
}

LayerSpec braking_fit_layer() { return fits_layout({}).spec(); }
ResultTable braking_fit_table(std::vector<BrakingFit> fits) {
  const Layout<BrakingFit> layout = fits_layout(fits.front().model.formula);
  return layout.bind(std::move(fits));
}

LayerSpec braking_tests_layer() { return tests_layout({}).spec(); }
ResultTable braking_tests_table(const BrakingModel& model, std::vector<NamedBrakingTest> tests) {
  return tests_layout(model).bind(std::move(tests));
}

Chart braking_chart(const BrakingModel& model, Speed top, double gradient_permille,
                    const std::vector<NamedBrakingTest>& tests) {
  constexpr int steps = 50;
  ChartSeries stopping{.label = fmt::format("With {} s to react", model.reaction_s)};
  ChartSeries braking{.label = "Braking alone"};
  for (int step = 0; step <= steps; ++step) {
    const Speed speed = Speed::from_mps(top.mps() * step / steps);
    const Number distance = braking_distance_m(model, speed, gradient_permille);
    if (!distance) break;
    braking.points.push_back({.x = speed.kmh(), .y = *distance});
    stopping.points.push_back({.x = speed.kmh(), .y = *distance + reaction_distance_m(model, speed)});
  }
  Chart chart{.name = "braking_distance",
              .title = "Stopping distance",
              .caption = fmt::format("By the formula {}, {}.", formula_word(model),
                                     gradient_permille == 0
                                         ? "on the level"
                                         : fmt::format("on a gradient of {:+} ‰", gradient_permille)),
              .x = {.label = "Speed (km/h)", .min = 0},
              .y = {.label = "Distance (m)", .min = 0},
              .series = {std::move(stopping), std::move(braking)}};
  if (tests.empty()) return chart;
  ChartSeries measured{.kind = SeriesKind::Points,
                       .label = "Tests, each on its own gradient",
                       .colour = ChartColour::Previous};
  for (const NamedBrakingTest& each : tests)
    measured.points.push_back({.x = each.test.speed.kmh(), .y = each.test.distance_m});
  chart.series.push_back(std::move(measured));
  return chart;
}

}  // namespace railrisk
