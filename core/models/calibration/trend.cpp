#include "railrisk/models/calibration/trend.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

namespace railrisk {

namespace {

using Record = std::span<const ReferenceYear>;

/// The total weight, and the weighted mean and variance of the years since `base_year`.
struct YearMoments {
  double weight = 0;
  double mean = 0;
  double variance = 0;
};

template <class Weight>
YearMoments moments(Record record, double base_year, Weight weight_of) {
  YearMoments m;
  for (const ReferenceYear& y : record) {
    m.weight += weight_of(y);
    m.mean += weight_of(y) * (y.year - base_year);
  }
  m.mean /= m.weight;
  for (const ReferenceYear& y : record)
    m.variance += weight_of(y) * std::pow(y.year - base_year - m.mean, 2) / m.weight;
  return m;
}

/// The likelihood is highest where the expected events have the mean year of the observed ones. That mean
/// rises with b.
RateTrend fit_poisson(Record record, double base_year, double span_years) {
  const YearMoments observed = moments(record, base_year, [](const ReferenceYear& y) { return y.events; });
  const auto expected = [&](double b) {
    return moments(record, base_year,
                   [&](const ReferenceYear& y) { return y.exposure * std::exp(b * (y.year - base_year)); });
  };
  double high = 300 / span_years;
  double low = -high;
  for (int step = 0; step < 80; ++step) {
    const double middle = (low + high) / 2;
    (expected(middle).mean < observed.mean ? low : high) = middle;
  }
  const YearMoments fitted = expected(low);
  return {base_year, observed.weight / fitted.weight, low, 1 / std::sqrt(observed.weight * fitted.variance)};
}

RateTrend fit_logarithms(Record record, double base_year) {
  std::vector<ReferenceYear> used(record.begin(), record.end());
  std::erase_if(used, [](const ReferenceYear& y) { return y.events <= 0; });
  const YearMoments years = moments(used, base_year, [](const ReferenceYear&) { return 1.0; });
  const double spread = years.weight * years.variance;
  double mean_log = 0;
  double b = 0;
  for (const ReferenceYear& y : used) {
    mean_log += std::log(y.events / y.exposure) / years.weight;
    b += (y.year - base_year - years.mean) * std::log(y.events / y.exposure) / spread;
  }
  RateTrend trend{base_year, std::exp(mean_log - b * years.mean), b};
  double squares = 0;
  for (const ReferenceYear& y : used)
    squares += std::pow(std::log(y.events / y.exposure / trend.at(y.year)), 2);
  if (used.size() > 2) trend.b_error = std::sqrt(squares / (years.weight - 2) / spread);
  return trend;
}

}  // namespace

const std::vector<std::string>& trend_fit_words() {
  static const std::vector<std::string> words{"poisson", "least_squares", "mean"};
  return words;
}

double RateTrend::at(double year) const { return a * std::exp(b * (year - base_year)); }

std::optional<RateTrend> fit_trend(Record record, TrendFit method) {
  if (record.empty()) return std::nullopt;
  std::set<double> years;
  std::set<double> years_with_events;
  double events = 0;
  double exposure = 0;
  for (const ReferenceYear& y : record) {
    years.insert(y.year);
    if (y.events > 0) years_with_events.insert(y.year);
    events += y.events;
    exposure += y.exposure;
  }
  const double first = *years.begin();
  if (method == TrendFit::Mean) return RateTrend{.base_year = first, .a = events / exposure};
  if (years.size() < 3 || years_with_events.size() < 2) return std::nullopt;
  return method == TrendFit::Poisson ? fit_poisson(record, first, *years.rbegin() - first)
                                     : fit_logarithms(record, first);
}

}  // namespace railrisk
