#include "railrisk/models/crossing/forecast.h"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

#include "railrisk/models/crossing/usdot.h"

namespace railrisk {

namespace {

/// Theta around the bare formula is 0.29 at the public crossings of Texas, and 0.34 at Canada's.
constexpr double shape_around_formula = 0.3;

using Recorded = const RecordedCrossing&;

constexpr double one_if(bool condition) { return condition ? 1 : 0; }

// The sds are our choice. Halving or doubling them all moves the back-tests by about a point.
constexpr std::array<ForecastTerm, 16> terms_of_forecast{{
    {"constant", 1, [](Recorded) { return 1.0; }},
    {"log formula", 0.15, [](Recorded c) { return std::log(c.formula_per_year); }},
    {"log road traffic", 0.1, [](Recorded c) { return std::log(c.factors.aadt + 1); }},
    {"log trains", 0.15, [](Recorded c) { return std::log(c.factors.trains + 0.2); }},
    {"log train speed", 0.2,
     [](Recorded c) { return c.speed_known ? std::log(std::max(c.factors.max_speed.mph(), 1.0) / 30) : 0; }},
    {"lights", 0.4, [](Recorded c) { return one_if(c.factors.device == Device::Lights); }},
    {"gates", 0.4, [](Recorded c) { return one_if(c.factors.device == Device::Gates); }},
    {"no through trains", 0.5,
     [](Recorded c) { return one_if(through_trains(c.factors.trains, c.factors.switching_trains) == 0); }},
    {"no trains", 1, [](Recorded c) { return one_if(c.factors.trains == 0); }},
    {"two or more main tracks", 0.3, [](Recorded c) { return one_if(c.factors.main_tracks > 1); }},
    {"other tracks", 0.3, [](Recorded c) { return one_if(c.factors.other_tracks > 0); }},
    {"one lane", 0.3, [](Recorded c) { return one_if(c.lanes_known && c.factors.lanes == 1); }},
    {"three or more lanes", 0.3, [](Recorded c) { return one_if(c.lanes_known && c.factors.lanes > 2); }},
    {"urban", 0.3, [](Recorded c) { return one_if(c.urban_known && c.factors.urban); }},
    {"private", 0.7, [](Recorded c) { return one_if(!c.is_public); }},
    {"road traffic unknown", 0.5, [](Recorded c) { return one_if(!c.aadt_known); }},
}};

}  // namespace

std::span<const ForecastTerm> forecast_terms() { return terms_of_forecast; }

CountFit fit_crossings(std::span<const RecordedCrossing> crossings, std::vector<std::vector<int>> groups,
                       const Feedback& feedback) {
  constexpr std::size_t count = terms_of_forecast.size();
  CountData data{.groups = std::move(groups)};
  for (const ForecastTerm& term : terms_of_forecast) data.term_sds.push_back(term.prior_sd);
  data.terms.reserve(count * crossings.size());
  std::array<double, count> sums{};
  for (const RecordedCrossing& crossing : crossings) {
    data.seen.push_back(crossing.factors.history.accidents);
    data.years.push_back(crossing.factors.history.years);
    data.prior_rate.push_back(crossing.formula_per_year);
    for (std::size_t t = 0; t < count; ++t)
      sums[t] += crossing.formula_per_year * data.terms.emplace_back(terms_of_forecast[t].value(crossing));
  }
  // Centred on where the accidents are expected, so that only the constant moves the total.
  for (std::size_t row = 0; row < crossings.size(); ++row) {
    for (std::size_t t = 1; t < count; ++t) data.terms[row * count + t] -= sums[t] / sums[0];
  }
  return fit_counts(data, feedback);
}

RatePosterior usdot_posterior(double accidents_per_year, AccidentCount history) {
  return {accidents_per_year, shape_around_formula + history.accidents};
}

std::vector<RatePosterior> pool_with_record(std::vector<double> prior_rates,
                                            std::span<const AccidentCount> histories,
                                            const Feedback& feedback) {
  // Ten times is two standard deviations. The prior rate is the mean, which lies above the median.
  const double level_sd = std::log(10) / 2;
  for (double& rate : prior_rates) rate *= std::exp(-level_sd * level_sd / 2);
  CountData data{.prior_rate = std::move(prior_rates),
                 .term_sds = {level_sd},
                 .terms = std::vector<double>(histories.size(), 1)};
  for (const AccidentCount& history : histories) {
    data.seen.push_back(history.accidents);
    data.years.push_back(history.years);
  }
  return fit_counts(data, feedback, {.theta = shape_around_formula}).rates;
}

Estimate total_forecast(RatePosterior fitted, std::span<const RatePosterior> usdot) {
  // The formula's total was 8 to 31 % low in Texas, and 19 % high in Canada.
  constexpr double error_of_level = 0.25;
  double mean = 0;
  double variance = fitted.mean > 0 ? fitted.mean * fitted.mean / fitted.shape : 0;
  for (const RatePosterior& rate : usdot) {
    mean += rate.mean;
    variance += rate.mean * rate.mean / rate.shape;
  }
  variance += std::pow(error_of_level * mean, 2);
  mean += fitted.mean;
  return mean > 0 ? gamma_estimate(mean, mean * mean / variance) : Estimate{};
}

Estimate rate_estimate(RatePosterior rate) {
  constexpr double least_shape = 0.1;
  constexpr double step = 0.02;
  static const auto logs = [] {
    std::array<std::pair<double, double>, 350> table{};
    for (std::size_t i = 0; i < table.size(); ++i) {
      const Estimate unit = gamma_estimate(1, least_shape * std::exp(step * static_cast<double>(i)));
      table[i] = {std::log(unit.low), std::log(unit.high)};
    }
    return table;
  }();
  const double at = std::log(rate.shape / least_shape) / step;
  if (at < 0 || at >= logs.size() - 1) return gamma_estimate(rate.mean, rate.shape);
  const auto i = static_cast<std::size_t>(at);
  const double part = at - std::floor(at);
  return {rate.mean, rate.mean * std::exp(std::lerp(logs[i].first, logs[i + 1].first, part)),
          rate.mean * std::exp(std::lerp(logs[i].second, logs[i + 1].second, part))};
}

double p_rate_above(RatePosterior rate, double limit) {
  constexpr boost::math::policies::policy<boost::math::policies::promote_double<false>> plain;
  return rate.mean > 0 ? boost::math::gamma_q(rate.shape, limit * rate.shape / rate.mean, plain) : 0;
}

double rate_exceeded_by(double share, std::span<const RatePosterior> ranked) {
  // The middle crossing of each of so many equal parts stands for its part.
  const std::size_t parts = std::min<std::size_t>(ranked.size(), 4000);
  double low = std::log(1e-12);
  double high = std::log(1e4);
  while (high - low > 1e-4) {
    const double middle = (low + high) / 2;
    double above = 0;
    for (std::size_t i = 0; i < parts; ++i)
      above += p_rate_above(ranked[(2 * i + 1) * ranked.size() / (2 * parts)], std::exp(middle));
    (above > share * static_cast<double>(parts) ? low : high) = middle;
  }
  return std::exp((low + high) / 2);
}

}  // namespace railrisk
