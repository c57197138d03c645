#include <fmt/format.h>

#include <algorithm>

#include "railrisk/jobs/ballast/scenario.h"

namespace railrisk {

namespace {

void note(JobContext& context, const BallastScenario& scenario, std::string code, std::string message) {
  context.findings().add({.input = "scenarios",
                          .code = std::move(code),
                          .message = std::move(message),
                          .feature_id = scenario.id});
}

void simulate(BallastScenario& scenario, JobContext& context) {
  constexpr int enough_lifts = 100;
  const Settings& settings = context.settings();
  const int trials = settings.whole("ballast.trials");
  const std::int64_t lifts =
      simulate_lifts(*scenario.loading, trials, settings.whole("ballast.seed"), context.feedback());
  scenario.simulated = estimate_lift(lifts, trials, settings.number("ballast.confidence"));
  if (lifts < enough_lifts) {
    note(context, scenario, "few_lifts",
         fmt::format("Only {} of {} trials lifted a particle, so p_lift and the counts are rough. Go by "
                     "p_lift_high, or raise ballast.trials.",
                     lifts, trials));
  }
}

Results run_ballast(JobContext& context) {
  context.feedback().phase("Reading scenarios", 0, 0.05);
  std::vector<BallastScenario> scenarios = read_ballast_scenarios(context);
  Results results;
  const double share = 0.55 / static_cast<double>(scenarios.size());
  double done = 0.05;
  std::size_t simulated = 0;
  for (BallastScenario& scenario : scenarios) {
    if (scenario.loading) {
      context.feedback().phase("Simulating " + scenario.id, done, done + share);
      simulate(scenario, context);
      ++simulated;
    }
    done += share;
    if (!scenario.per_train(BallastPosition::Centre) || !scenario.per_train(BallastPosition::Shoulder)) {
      note(context, scenario, "outside_table",
           "Table 4 covers 250 to 400 km/h, beds from -0.04 to 0 m and shoulders from 0 to 0.15 m. What lies "
           "outside is left null.");
    }
    for (const std::string& field : scenario.assumed) ++results.assumed["scenarios"][field];
  }

  results.summary.push_back(fmt::format("Scenarios: {}, of which {} simulated", scenarios.size(), simulated));
  const auto centre = [](const BallastScenario& scenario) {
    return scenario.per_train(BallastPosition::Centre);
  };
  if (const auto worst = std::ranges::max_element(scenarios, {}, centre); centre(*worst)) {
    results.summary.push_back(fmt::format("Most on the centre line by Table 4: {:.1f} particles a train ({})",
                                          *centre(*worst), worst->id));
  }
  results.notes.emplace_back("ballast_table",
                             "Table 4 of Deng et al. is a simulation of one line in China. Its figures are "
                             "used as printed, and are not calibrated for other lines.");
  results.charts = ballast_charts(scenarios, context.settings().number("ballast.confidence"));
  results.tables = ballast_tables(std::move(scenarios));
  return results;
}

}  // namespace

Job ballast_job() {
  return {.name = "ballast",
          .title = "Flying ballast",
          .help =
              "Compares the ballast that a high-speed train lifts at different speeds and heights of bed and "
              "shoulder: from a published table, and by Monte Carlo with your own distributions.",
          .inputs = {ballast_scenarios_input()},
          .options = {{"trials", "ballast.trials"}, {"seed", "ballast.seed"}},
          .settings = ballast_job_settings(),
          .outputs = ballast_layers(),
          .run = run_ballast};
}

}  // namespace railrisk
