#include "railrisk/jobs/common/crossings/local_fit.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/jobs/common/crossings/history_window.h"

namespace railrisk {

namespace {

/// Each crossing's accidents in these years. Crossings with one id share them, as in the history.
std::vector<double> accidents_in(YearRange years, const CrossingSet& set, const AccidentHistory& history) {
  std::vector<double> counts(set.crossings.size());
  for (const Accident& accident : history.accidents) {
    if (!years.contains(accident.year)) continue;
    for (const std::size_t i : accident.crossings)
      counts[i] += 1.0 / static_cast<double>(accident.crossings.size());
  }
  return counts;
}

/// The chosen crossings, knowing of no accident outside these years.
std::vector<CrossingFactors> with_history_of(YearRange years, const CrossingSet& set,
                                             const AccidentHistory& history,
                                             const std::vector<std::size_t>& chosen) {
  const std::vector<double> counts = accidents_in(years, set, history);
  std::vector<CrossingFactors> factors;
  factors.reserve(chosen.size());
  for (const std::size_t i : chosen) {
    factors.push_back(factors_of(set.crossings[i].inputs));
    factors.back().history = {counts[i], static_cast<double>(years.years())};
  }
  return factors;
}

/// For each crossing of the set: the local model's rate, knowing of no accident outside these years.
std::vector<double> fitted_rates(YearRange years, const CrossingSet& set, const AccidentHistory& history,
                                 const std::vector<std::size_t>& trusted, const Feedback& feedback) {
  const std::vector<double> counts = accidents_in(years, set, history);
  std::vector<AccidentCount> histories;
  histories.reserve(trusted.size());
  for (const std::size_t i : trusted) histories.push_back({counts[i], static_cast<double>(years.years())});
  const CountFit fit = fit_to_histories(set, trusted, histories, group_crossings(set, trusted), feedback);
  std::vector<double> rates(counts.size());
  for (std::size_t k = 0; k < trusted.size(); ++k) rates[trusted[k]] = fit.rates[k].mean;
  return rates;
}

Backtest run_backtest(const CrossingSet& set, const AccidentHistory& history,
                      const std::vector<std::size_t>& trusted, const std::vector<std::size_t>& chosen,
                      const std::array<double, 3>& constants, JobContext& context) {
  Backtest test;
  std::tie(test.history, test.judged) = backtest_windows(history, context.settings());
  const std::vector<CrossingFactors> earlier = with_history_of(test.history, set, history, chosen);
  const std::vector<double> later = accidents_in(test.judged, set, history);
  const auto judge = [&](std::string name, const auto& rate_of) {
    context.feedback().throw_if_cancelled();
    std::vector<PredictionTotals> crossings;
    std::array<PredictionTotals, 3> by_device;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      const std::size_t device = index_of(earlier[i].device);
      crossings.push_back({1, rate_of(i) * test.judged.years(), later[chosen[i]]});
      by_device[device].crossings += 1;
      by_device[device].predicted += crossings.back().predicted;
      by_device[device].observed += crossings.back().observed;
    }
    test.models.push_back({std::move(name), PredictionRanking(std::move(crossings)), by_device});
  };
  const auto fits = calibrate_constants(earlier, constants,
                                        context.settings().number("crossings.calibration.prior_accidents"));
  const auto usdot = [&](std::array<double, 3> scale, bool with_history) {
    return [&, scale, with_history](std::size_t i) {
      return scale[index_of(earlier[i].device)] *
             weigh_with_history(basic_accident_rate(earlier[i]),
                                with_history ? earlier[i].history : AccidentCount{});
    };
  };
  judge("formula", usdot(constants, false));
  judge("history", usdot(constants, true));
  judge("calibrated", usdot({fits[0].constant, fits[1].constant, fits[2].constant}, true));
  const std::vector<double> local = fitted_rates(test.history, set, history, trusted, context.feedback());
  judge("local", [&](std::size_t i) { return local[chosen[i]]; });

  constexpr double enough_to_judge = 30;
  if (const double observed = test.models[0].ranking.between(0, 1).observed; observed < enough_to_judge) {
    context.findings().add(
        {"accidents", "backtest_few_accidents", Action::Noted,
         fmt::format("The back-test has {:.0f} accidents to judge by, so its result is largely chance.",
                     observed)});
  }
  return test;
}

}  // namespace

std::vector<SettingSpec> local_fit_settings() {
  return {
      {.key = "crossings.calibration.method",
       .default_value = std::string("none"),
       .help = "'device' fits the normalising constant of each kind of warning device to the accident file.",
       .choices = {"none", "device"}},
      {.key = "crossings.calibration.prior_accidents",
       .default_value = 10.0,
       .help = "In a calibration, each constant of the settings weighs as much as this many local accidents.",
       .min = 0,
       .max = 1e6},
      {.key = "crossings.backtest.years",
       .default_value = 0.0,
       .help = "Predict this many of the history's last years from the years before them, and compare. 0 "
               "makes no back-test.",
       .min = 0,
       .max = 100,
       .whole = true}};
}

std::vector<Option> local_fit_options() {
  return {{"calibrate", "crossings.calibration.method"}, {"backtest", "crossings.backtest.years"}};
}

LocalFit fit_locally(const CrossingSet& set, const std::vector<std::size_t>& trusted,
                     const std::array<double, 3>& constants, JobContext& context) {
  const Settings& settings = context.settings();
  const bool calibrate = settings.text("crossings.calibration.method") != "none";
  const bool backtest = settings.whole("crossings.backtest.years") > 0;
  if (!calibrate && !backtest) return {};
  const std::string_view task = calibrate ? "Calibration" : "A back-test";
  if (!set.history) throw UsageError(fmt::format("{} needs --accidents.", task));
  const AccidentHistory& history = *set.history;
  std::vector<std::size_t> ranked = trusted;
  if (!settings.flag("crossings.rank_private")) {
    std::erase_if(ranked, [&](std::size_t i) { return !set.crossings[i].inputs.is_public.value_or(true); });
  }
  if (!history.window || ranked.empty()) {
    throw Error(fmt::format(
        "{}: {} needs a full year of accidents at ranked crossings, in a state whose history looks "
        "complete. If the file is complete, name its states in crossings.history.states and its years "
        "in crossings.history.first_year and last_year.",
        history.records.label, task));
  }
  // A few zeros may be true. But a file that names none of the crossings cannot show that it covers them.
  if (std::ranges::all_of(history.accidents,
                          [](const Accident& accident) { return accident.crossings.empty(); }) &&
      settings.is_default("crossings.history.states")) {
    throw Error(
        fmt::format("{}: none of its accidents is at one of the crossings. If it does cover them, name their "
                    "states in crossings.history.states.",
                    history.records.label));
  }
  LocalFit fit;
  if (calibrate) {
    fit.calibration = calibrate_constants(with_history_of(*history.window, set, history, ranked), constants,
                                          settings.number("crossings.calibration.prior_accidents"));
  }
  if (backtest) fit.backtest = run_backtest(set, history, trusted, ranked, constants, context);
  return fit;
}

}  // namespace railrisk
