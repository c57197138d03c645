#include "railrisk/jobs/rates/rate_study.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/models/rates/quadrature.h"

namespace railrisk {

namespace {

enum class Detail { Everything, Predictions };

using ExposureOf = std::function<std::optional<double>(const RateUnit&)>;

/// Sums and ratios of anything between these stay finite.
bool is_usable(std::optional<double> exposure) { return exposure > 1e-100 && exposure < 1e100; }

std::vector<std::size_t> usable_units(const RateUnits& units, JobContext& context) {
  std::vector<std::size_t> usable;
  int left_out = 0;
  std::int64_t events_left_out = 0;
  for (std::size_t i = 0; i < units.all.size(); ++i) {
    const RateUnit& unit = units.all[i];
    if (!unit.name) continue;
    if (unit.count && is_usable(unit.exposure)) {
      usable.push_back(i);
      continue;
    }
    ++left_out;
    events_left_out += unit.count.value_or(0);
    const auto leave = [&](const char* code, const std::string& cause) {
      context.findings().add(unit.finding(
          code, Action::LeftOut,
          fmt::format("'{}' has {}. It keeps its row, but has no rate and no part in the others'.",
                      *unit.name, cause)));
    };
    if (!unit.count)
      leave("unknown_count", "no known count");
    else if (!unit.exposure)
      leave("unknown_exposure", "no known exposure");
    else if (*unit.exposure != 0)
      leave("unknown_exposure", fmt::format("an exposure of {:.3g}, which is out of range", *unit.exposure));
    else if (*unit.count == 0)
      leave("zero_exposure", "an exposure of 0");
    else
      leave("count_without_exposure",
            fmt::format("a count of {} but an exposure of 0, which cannot both be right", *unit.count));
  }
  if (usable.empty())
    throw Error(fmt::format("{}: no unit has both a count and an exposure ({}) above 0.", units.label,
                            join(units.factors, " × ")));
  if (left_out > 0) {
    context.feedback().warn(
        fmt::format("{} of {} units, with {} events, have no rate: their count or exposure is unknown, or "
                    "their exposure is 0.",
                    left_out, left_out + usable.size(), events_left_out));
  }
  return usable;
}

bool has_events(const RateUnits& units, const std::vector<std::size_t>& chosen) {
  return std::ranges::any_of(chosen, [&](std::size_t i) { return units.all[i].count > 0; });
}

[[noreturn]] void refuse_zeros(const RateUnits& units, const std::vector<std::size_t>& chosen) {
  double exposure = 0;
  for (const std::size_t i : chosen) exposure += *units.all[i].exposure;
  throw Error(fmt::format(
      "{}: every unit with an exposure has a count of 0, so the model has no answer: nothing says how low "
      "the rates are. With 95 % confidence, their pooled rate is below {:.3g}. Take a longer period or more "
      "kinds of event.",
      units.label, -std::log(0.05) / exposure));
}

void question_chains(const RateFit& fit, JobContext& context) {
  for (const auto& [name, parameter] : {std::pair("log α", &*fit.log_alpha), {"log μ", &*fit.log_mu}}) {
    const ChainCheck& check = parameter->check;
    if (check.r_hat <= 1.01 && check.effective_size >= 400) continue;
    const std::string message = fmt::format(
        "The sampler has not settled for {} ({}): R-hat is {:.3f} and the effective sample size {:.0f}. "
        "Raise rates.draws, or use quadrature.",
        name, fit.name, check.r_hat, check.effective_size);
    warn_of_rates(context, "sampler_unsettled", message);
  }
}

void question_exposure(const RateFit& fit, JobContext& context) {
  const double trend = fit.model.trend_with_exposure(fit.grid.mean().log_alpha);
  if (std::abs(trend) < 3) return;
  warn_of_rates(context, "not_proportional",
                fmt::format("Counts are not in proportion to the exposure ({}): units with more of it have "
                            "{} rates, by {:.1f} standard errors. "
                            "The rates then tell of a unit's size as well as its safety. Try another "
                            "--exposure, and compare the leave-one-out scores.",
                            fit.name, trend < 0 ? "lower" : "higher", std::abs(trend)));
}

RateFit fit_rates(const RateStudy& study, std::string name, std::vector<std::size_t> chosen,
                  const ExposureOf& exposure, Detail detail, JobContext& context) {
  Feedback& feedback = context.feedback();
  std::vector<RateObservation> observations;
  observations.reserve(chosen.size());
  for (const std::size_t i : chosen)
    observations.push_back({*study.units.all[i].count, *exposure(study.units.all[i])});
  RateFit fit{std::move(name), std::move(chosen),
              PoissonGamma(std::move(observations), context.settings().number("rates.z0"))};
  fit.grid = hyper_grid(fit.model, feedback);
  fit.loo_scores = leave_one_out(fit.model, fit.grid, feedback);
  if (context.settings().text("rates.method") == "sampler") {
    RateSample sample = sample_rates(fit.model, study.options, feedback);
    fit.estimates = std::move(sample.estimates);
    fit.log_alpha = std::move(sample.log_alpha);
    fit.log_mu = std::move(sample.log_mu);
  } else if (detail == Detail::Everything) {
    fit.estimates = integrate_rates(fit.model, fit.grid, study.options, feedback);
  } else {
    fit.estimates = integrate_predictions(fit.model, fit.grid, study.options, feedback);
  }
  return fit;
}

/// The error of a difference comes from its spread over the units, as in Vehtari, Gelman and Gabry (2017).
void rank_pairings(std::vector<PairingFit>& pairings) {
  if (!pairings.front().fit.loo_scores) return;
  for (PairingFit& pairing : pairings)
    pairing.score = std::accumulate(pairing.fit.loo_scores->begin(), pairing.fit.loo_scores->end(), 0.0);
  const PairingFit& best = *std::ranges::max_element(pairings, {}, &PairingFit::score);
  const auto n = static_cast<double>(best.fit.units.size());
  for (PairingFit& pairing : pairings) {
    // Exposures that are in proportion are one model, and differ by rounding alone.
    constexpr double same_score = 1e-3;
    pairing.rank = 1 + static_cast<int>(std::ranges::count_if(pairings, [&](const PairingFit& other) {
                     return *other.score > *pairing.score + same_score;
                   }));
    pairing.behind_best = *best.score - *pairing.score;
    double squares = 0;
    for (std::size_t i = 0; i < best.fit.units.size(); ++i)
      squares +=
          std::pow((*best.fit.loo_scores)[i] - (*pairing.fit.loo_scores)[i] - *pairing.behind_best / n, 2);
    pairing.behind_best_error = std::sqrt(n * squares / (n - 1));
  }
}

void compare_pairings(RateStudy& study, JobContext& context) {
  const RateUnits& units = study.units;
  std::vector<std::size_t> shared;
  for (std::size_t i = 0; i < units.all.size(); ++i) {
    const RateUnit& unit = units.all[i];
    if (!unit.name || !unit.count) continue;
    const auto lacking = std::ranges::find_if(
        units.pairings, [&](std::size_t pairing) { return !is_usable(unit.by_pairing[pairing]); });
    if (lacking == units.pairings.end()) {
      shared.push_back(i);
    } else if (is_usable(unit.exposure)) {
      context.findings().add(
          unit.finding("not_in_pairings", Action::Noted,
                       fmt::format("'{}' has no exposure under {}. All pairings are compared without it.",
                                   *unit.name, exposure_pairings[*lacking].name)));
    }
  }
  if (!has_events(units, shared)) {
    context.feedback().warn(
        "The pairings are not compared: no unit with events has an exposure under all of them.");
    return;
  }
  for (const std::size_t i : units.pairings) {
    const auto exposure = [i](const RateUnit& unit) { return unit.by_pairing[i]; };
    study.pairings.push_back(
        {exposure_pairings[i], fit_rates(study, std::string(exposure_pairings[i].name), shared, exposure,
                                         Detail::Predictions, context)});
  }
  rank_pairings(study.pairings);
}

}  // namespace

std::vector<SettingSpec> rate_model_settings() {
  const RateOptions defaults;
  const auto whole = [](const char* key, int value, const char* help, double min, double max) {
    return SettingSpec{.key = key,
                       .default_value = static_cast<double>(value),
                       .help = help,
                       .min = min,
                       .max = max,
                       .whole = true};
  };
  return {{.key = "rates.method",
           .default_value = std::string("quadrature"),
           .help = "How the posterior is worked out. The sampler is Metropolis within Gibbs.",
           .choices = {"quadrature", "sampler"}},
          {.key = "rates.interval",
           .default_value = defaults.interval,
           .help = "The chance within a credible or predictive interval.",
           .min = 0.5,
           .max = 0.999},
          {.key = "rates.z0",
           .default_value = albert_z0,
           .help = "The median of the prior of α, the shape of the rates' gamma distribution. The larger α, "
                   "the more alike the units.",
           .min = 0.001,
           .max = 10000},
          whole("rates.draws", defaults.draws, "The sampler's draws, over all chains.", 1000, 1e7),
          whole("rates.chains", defaults.chains, "The sampler's chains.", 1, 16),
          whole("rates.warmup", defaults.warmup, "The steps of each chain that tune it and are not kept.", 0,
                1e7),
          whole("rates.seed", defaults.seed, "The sampler gives the same results for the same seed.", 0, 2e9),
          {.key = "levels.relative_rate",
           .default_value = std::vector{0.5, 0.8, 1.25, 2.0},
           .help = "A unit with less than these times the pooled rate has level 1 to 4.",
           .min = 0,
           .ascending = true,
           .count = 4}};
}

RateStudy study_rates(RateUnits units, JobContext& context) {
  const Settings& settings = context.settings();
  RateStudy study{.units = std::move(units),
                  .options = {.interval = settings.number("rates.interval"),
                              .draws = settings.whole("rates.draws"),
                              .chains = settings.whole("rates.chains"),
                              .warmup = settings.whole("rates.warmup"),
                              .seed = settings.whole("rates.seed")}};
  if (study.units.factors.empty()) {
    const std::string message = fmt::format(
        "{} has no exposure, so there are counts but no rates. Make the results with --tracks or --traffic, "
        "or name columns with --exposure.",
        study.units.label);
    warn_of_rates(context, "no_exposure", message);
    return study;
  }
  const std::vector<std::size_t> chosen = usable_units(study.units, context);
  if (!has_events(study.units, chosen)) refuse_zeros(study.units, chosen);
  const std::optional<std::size_t> pairing = pairing_of(study.units.factors);
  const std::string name =
      pairing ? std::string(exposure_pairings[*pairing].name) : join(study.units.factors, " × ");
  context.feedback().phase("Estimating rates", 0.2, 0.4);
  study.fit = fit_rates(study, name, chosen, &RateUnit::exposure, Detail::Everything, context);
  if (study.fit->log_alpha) question_chains(*study.fit, context);
  question_exposure(*study.fit, context);
  if (chosen.size() == 1) {
    context.feedback().warn("There is one unit, with no others to learn from, so its rate is its raw rate.");
  } else if (study.fit->model.units_with_events() == 1) {
    context.feedback().warn("Only one unit has events, so the others' rates rest largely on the prior.");
  }
  if (!study.units.pairings.empty()) {
    context.feedback().phase("Comparing pairings", 0.4, 0.6);
    compare_pairings(study, context);
  }
  for (const PairingFit& other : study.pairings) {
    if (other.fit.log_alpha && other.fit.name != name) question_chains(other.fit, context);
  }
  return study;
}

void describe_rates(const RateStudy& study, Results& results) {
  if (!study.fit) return;
  const RateFit& fit = *study.fit;
  const std::string exposure = join(study.units.factors, " × ");
  results.notes.emplace_back("exposure", exposure);
  results.notes.emplace_back("pooled_rate", fmt::to_string(fit.model.pooled_rate()));
  const RateHyperparameters mean =
      fit.log_alpha ? RateHyperparameters{fit.log_alpha->check.mean, fit.log_mu->check.mean}
                    : fit.grid.mean();
  results.notes.emplace_back("log_alpha", fmt::format("{:.5f}", mean.log_alpha));
  // With events in one unit alone, this mean is infinite.
  if (fit.model.units_with_events() > 1)
    results.notes.emplace_back("log_mu", fmt::format("{:.5f}", mean.log_mu));
  results.summary.push_back(fmt::format("Rates of {} unit{}, for each unit of {}; pooled, {:.4g}",
                                        fit.units.size(), fit.units.size() == 1 ? "" : "s", exposure,
                                        fit.model.pooled_rate()));

  if (fit.loo_scores) {
    const std::string score =
        fmt::format("{:.2f}", std::accumulate(fit.loo_scores->begin(), fit.loo_scores->end(), 0.0));
    results.notes.emplace_back("loo_score", score);
    results.summary.push_back(fmt::format(
        "Leave-one-out score: {} (higher is better, among exposures for the same counts)", score));
  }

  const auto worst = std::ranges::max_element(fit.estimates, {}, &RateEstimate::p_worst);
  if (fit.units.size() > 1) {
    results.summary.push_back(
        fmt::format("Most likely the worst: {} (chance {:.2f}), with a rate of {:.3g} ({:.3g} to {:.3g})",
                    *study.units.all[fit.units[worst - fit.estimates.begin()]].name, worst->p_worst,
                    worst->rate, worst->low, worst->high));
  }
  if (fit.log_alpha) {
    results.summary.push_back(fmt::format(
        "Sampler, for log α and log μ: acceptance {:.2f} and {:.2f}, R-hat {:.3f} and {:.3f}, effective "
        "sample size {:.0f} and {:.0f}",
        fit.log_alpha->acceptance, fit.log_mu->acceptance, fit.log_alpha->check.r_hat,
        fit.log_mu->check.r_hat, fit.log_alpha->check.effective_size, fit.log_mu->check.effective_size));
  }
  if (study.pairings.empty() || !study.pairings.front().rank) return;
  std::vector<std::pair<int, std::string_view>> ranked;
  ranked.reserve(study.pairings.size());
  for (const PairingFit& pairing : study.pairings) ranked.emplace_back(*pairing.rank, pairing.pairing.name);
  std::ranges::sort(ranked);
  std::string line = "Pairings by leave-one-out score, the best first: ";
  for (std::size_t i = 0; i < ranked.size(); ++i)
    line += fmt::format("{}{}",
                        i == 0                                   ? ""
                        : ranked[i].first == ranked[i - 1].first ? " = "
                                                                 : ", ",
                        ranked[i].second);
  results.summary.push_back(std::move(line));
}

}  // namespace railrisk
