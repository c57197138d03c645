#include "railrisk/jobs/common/crossings/forecast.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/parallel.h"
#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/jobs/common/crossings/history.h"

namespace railrisk {

namespace {

struct ModelChoice {
  std::vector<std::size_t> fitted;  ///< None for the USDOT formula.
  std::string reason;
};

ModelChoice choose_model(const CrossingSet& set, const Settings& settings) {
  const std::string& wanted = settings.text("crossings.model");
  const bool calibrated = settings.text("crossings.calibration.method") != "none";
  if (wanted == "local" && calibrated)
    throw UsageError("--calibrate scales the USDOT formula, so it cannot go with crossings.model=local.");
  if (wanted == "usdot") return {{}, "as crossings.model says"};
  if (calibrated) return {{}, "since its calibration was asked for"};

  std::vector<std::size_t> recorded;
  double accidents = 0;
  bool doubted = false;
  for (std::size_t i = 0; i < set.crossings.size(); ++i) {
    const AccidentCount history = history_of(set.crossings[i].inputs);
    const bool left_out = wanted == "auto" && set.crossings[i].forecast.doubted;
    doubted = doubted || left_out;
    if (left_out || history.years <= 0) continue;
    recorded.push_back(i);
    accidents += history.accidents;
  }
  if (wanted == "local") {
    if (!recorded.empty()) return {recorded, "as crossings.model says"};
    throw UsageError(
        "crossings.model=local needs a history: --accidents with a full year that covers the crossings, or "
        "their field accidents.");
  }
  if (recorded.empty()) {
    return {{},
            doubted ? "since the accident record looks incomplete"
                    : "since there is no accident record to fit a model to"};
  }
  const int needed = settings.whole("crossings.local.min_accidents");
  if (accidents < needed - 1e-6)
    return {{}, fmt::format("since a fit needs {} accidents and the record has {:.0f}", needed, accidents)};
  return {recorded, fmt::format("since the record has {:.0f} accidents", accidents)};
}

/// Splits each fitted rate into the formula, the features, a factor for each group, and the own history. The
/// counts fix only the product, so each grouping is scaled to leave the total as it is.
std::vector<AccidentFactor> split_into_factors(CrossingSet& set, const std::vector<std::size_t>& chosen,
                                               const std::vector<CrossingGrouping>& groupings,
                                               const CountFit& fit) {
  std::vector<AccidentFactor> factors;
  std::vector<double> rest = fit.group_rates;
  for (std::size_t g = 0; g < groupings.size(); ++g) {
    const CrossingGrouping& grouping = groupings[g];
    const std::size_t first = factors.size();
    for (std::size_t i = 0; i < grouping.group_names.size(); ++i) {
      const NormalPosterior& effect = fit.groupings[g].effects[i];
      factors.push_back({.grouping = grouping.name,
                         .name = grouping.group_names[i],
                         .factor = std::exp(effect.mean + effect.variance / 2)});
    }
    double with = 0;
    double without = 0;
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      const double expected = rest[k] * history_of(set.crossings[chosen[k]].inputs).years;
      with += expected;
      without += expected / factors[first + grouping.groups[k]].factor;
    }
    for (std::size_t i = first; i < factors.size(); ++i) factors[i].factor *= without / with;
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      rest[k] /= factors[first + grouping.groups[k]].factor;
      set.crossings[chosen[k]].forecast.fitted.value().groups.push_back(first + grouping.groups[k]);
    }
  }
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    Crossing& crossing = set.crossings[chosen[k]];
    FittedFactors& fitted = crossing.forecast.fitted.value();
    fitted.features = rest[k] / crossing.risk.formula_accidents_per_year;
    fitted.history = fit.rates[k].mean / fit.group_rates[k];
    for (const std::size_t i : fitted.groups) {
      ++factors[i].crossings;
      factors[i].seen += history_of(crossing.inputs).accidents;
      factors[i].expected += rest[k] * history_of(crossing.inputs).years;
    }
  }
  return factors;
}

/// Crossings of a wider group that is flagged already do not count against a narrower one.
void flag_silent_groups(CrossingSet& set, const std::vector<std::size_t>& chosen,
                        const std::vector<CrossingGrouping>& groupings, std::vector<AccidentFactor>& factors,
                        Findings& findings) {
  std::vector<bool> flagged(chosen.size());
  std::size_t first = 0;
  for (const CrossingGrouping& grouping : groupings) {
    std::vector<PredictionTotals> others(grouping.group_names.size());
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      const Crossing& crossing = set.crossings[chosen[k]];
      if (flagged[k]) continue;
      others[grouping.groups[k]].observed += history_of(crossing.inputs).accidents;
      others[grouping.groups[k]].predicted += crossing.risk.formula_accidents_per_year *
                                              crossing.forecast.fitted.value().features *
                                              history_of(crossing.inputs).years;
    }
    for (std::size_t i = 0; i < others.size(); ++i) {
      if (!grouping.named[i] || is_credible_count(others[i].observed, others[i].predicted)) continue;
      AccidentFactor& group = factors[first + i];
      group.suspect = true;
      findings.add({.input = set.history ? "accidents" : "crossings",
                    .code = "group_may_not_report",
                    .action = Action::Noted,
                    .message = fmt::format(
                        "The {} {} has {:.0f} of the {:.0f} accidents that similar crossings would "
                        "have, at {} crossings. If it does not report them all, its forecast is too low.",
                        grouping.name, group.name, group.seen, group.expected, group.crossings)});
    }
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      if (!factors[first + grouping.groups[k]].suspect) continue;
      flagged[k] = true;
      Crossing& crossing = set.crossings[chosen[k]];
      if (crossing.inputs.accidents == 0.0) crossing.assumed.add(CrossingInput::Accidents);
    }
    first += others.size();
  }
}

/// The factors compare groups with each other, so they cannot show that all of them report too little.
void flag_silent_record(CrossingSet& set, Findings& findings) {
  double seen = 0;
  double expected = 0;
  for (const Crossing& crossing : set.crossings) {
    if (crossing.forecast.doubted) continue;
    seen += history_of(crossing.inputs).accidents;
    expected += history_of(crossing.inputs).years * crossing.risk.formula_accidents_per_year;
  }
  if (is_credible_count(seen, expected)) return;
  for (Crossing& crossing : set.crossings) {
    if (!crossing.forecast.fitted && history_of(crossing.inputs).years > 0) crossing.forecast.doubted = true;
  }
  findings.add(
      {.input = set.history ? "accidents" : "crossings",
       .code = "group_may_not_report",
       .action = Action::Noted,
       .message = fmt::format("The whole record has {:.0f} accidents, where the formula expects "
                              "{:.0f}. Either the record is not complete, or the formula is too high here.",
                              seen, expected)});
}

std::vector<AccidentTerm> fitted_terms(const CountFit& fit, const std::vector<CrossingGrouping>& groupings) {
  std::vector<AccidentTerm> terms;
  for (std::size_t t = 0; t < fit.coefficients.size(); ++t) {
    terms.push_back({std::string(forecast_terms()[t].name), fit.coefficients[t].mean,
                     std::sqrt(fit.coefficients[t].variance)});
  }
  for (std::size_t g = 0; g < groupings.size(); ++g)
    terms.push_back({fmt::format("sd of {}", groupings[g].name), fit.groupings[g].sd});
  terms.push_back({"theta", fit.theta});
  return terms;
}

RatePosterior apply_fit(CrossingSet& set, const std::vector<std::size_t>& chosen, ForecastSummary& summary,
                        JobContext& context) {
  std::vector<AccidentCount> histories;
  histories.reserve(chosen.size());
  for (const std::size_t i : chosen) histories.push_back(history_of(set.crossings[i].inputs));
  const std::vector<CrossingGrouping> groupings = group_crossings(set, chosen);
  const CountFit fit = fit_to_histories(set, chosen, histories, groupings, context.feedback());
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    Crossing& crossing = set.crossings[chosen[k]];
    crossing.risk = with_accidents(crossing.risk, fit.rates[k].mean);
    crossing.forecast.shape = fit.rates[k].shape;
    crossing.forecast.doubted = false;
    crossing.forecast.fitted.emplace().groups.reserve(groupings.size());
  }
  summary.terms = fitted_terms(fit, groupings);
  summary.factors = split_into_factors(set, chosen, groupings, fit);
  flag_silent_groups(set, chosen, groupings, summary.factors, context.findings());
  return fit.total;
}

}  // namespace

std::vector<SettingSpec> forecast_settings() {
  return {
      {.key = "crossings.model",
       .default_value = std::string("auto"),
       .help = "The accident model: 'usdot' is the federal formula, 'local' is fitted to your record, and "
               "'auto' takes 'local' where the record is large enough.",
       .choices = {"auto", "usdot", "local"}},
      {.key = "crossings.local.min_accidents",
       .default_value = 20.0,
       .help = "The accidents that a record needs before 'auto' fits a model to it.",
       .min = 1,
       .max = 1e6,
       .whole = true}};
}

CountFit fit_to_histories(const CrossingSet& set, const std::vector<std::size_t>& chosen,
                          const std::vector<AccidentCount>& histories,
                          const std::vector<CrossingGrouping>& groupings, const Feedback& feedback) {
  std::vector<RecordedCrossing> recorded(chosen.size());
  Feedback silent;
  parallel_for(chosen.size(), silent, [&](std::size_t k) {
    const Crossing& crossing = set.crossings[chosen[k]];
    recorded[k] = {.factors = factors_of(crossing.inputs),
                   .formula_per_year = crossing.risk.formula_accidents_per_year,
                   .is_public = crossing.inputs.is_public.value_or(true),
                   .aadt_known = !crossing.assumed.has(CrossingInput::Aadt),
                   .speed_known = !crossing.assumed.has(CrossingInput::MaxSpeed),
                   .lanes_known = !crossing.assumed.has(CrossingInput::Lanes),
                   .urban_known = !crossing.assumed.has(CrossingInput::Urban)};
    recorded[k].factors.history = histories[k];
  });
  std::vector<std::vector<int>> groups;
  groups.reserve(groupings.size());
  for (const CrossingGrouping& grouping : groupings) groups.push_back(grouping.groups);
  return fit_crossings(recorded, std::move(groups), feedback);
}

ForecastSummary forecast_accidents(CrossingSet& set, JobContext& context) {
  const ModelChoice choice = choose_model(set, context.settings());
  ForecastSummary summary{.reason = choice.reason, .fitted = choice.fitted.size()};
  const RatePosterior fitted =
      choice.fitted.empty() ? RatePosterior() : apply_fit(set, choice.fitted, summary, context);
  flag_silent_record(set, context.findings());
  std::vector<RatePosterior> by_formula;
  double by_doubted_record = 0;
  for (Crossing& crossing : set.crossings) {
    const AccidentCount history = history_of(crossing.inputs);
    by_doubted_record += crossing.forecast.doubted && history.years > 0 ? history.accidents / history.years
                                                                        : crossing.risk.accidents_per_year;
    if (crossing.forecast.fitted) continue;
    by_formula.push_back(usdot_posterior(crossing.risk.accidents_per_year, history));
    crossing.forecast.shape = by_formula.back().shape;
  }
  summary.total = total_forecast(fitted, by_formula);
  // A record that looks incomplete may still be right.
  summary.total.low = std::min(summary.total.low, by_doubted_record);
  parallel_for(set.crossings.size(), context.feedback(), [&](std::size_t i) {
    CrossingForecast& forecast = set.crossings[i].forecast;
    const Estimate estimate = rate_estimate(forecast_of(set.crossings[i]));
    forecast.low = estimate.low;
    forecast.high = estimate.high;
  });
  return summary;
}

void set_p_top_tenth(CrossingSet& set, Feedback& feedback) {
  std::vector<RatePosterior> ranked(std::ranges::count_if(
      set.crossings, [](const Crossing& crossing) { return crossing.rank.has_value(); }));
  if (ranked.size() < 10) return;
  for (const Crossing& crossing : set.crossings) {
    if (crossing.rank) ranked[*crossing.rank - 1] = forecast_of(crossing);
  }
  const double limit = rate_exceeded_by(0.1, ranked);
  parallel_for(set.crossings.size(), feedback, [&](std::size_t i) {
    Crossing& crossing = set.crossings[i];
    if (crossing.rank) crossing.forecast.p_top_tenth = p_rate_above(forecast_of(crossing), limit);
  });
}

}  // namespace railrisk
