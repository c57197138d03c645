#pragma once

// Carries a reference network's accident record to a local railway: the trend of a rate over the years, and
// the impact factors of different safety barriers (impact_factors.h).
// Guarantees: a record that is too short gives no trend. A factor that was not given is 1.
// Does not handle: choosing the reference network or estimating the factors. The user gives both.

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace railrisk {

/// A year of a reference network's record.
struct ReferenceYear {
  double year = 0;
  double events = 0;
  double exposure = 0;  ///< Above 0. Train-km, for tunnels.
};

/// Marchetta (2023), Eq. 4.1: rate = a * exp(b * (year - base_year)).
struct RateTrend {
  double base_year = 0;
  double a = 0;
  double b = 0;
  double b_error = 0;  ///< The standard error of b; 0 for a mean.

  double at(double year) const;
};

enum class TrendFit {
  Poisson,       ///< Maximum likelihood on the counts. Years without events count.
  LeastSquares,  ///< On the logarithms of the rates, as a spreadsheet does. Years without events drop out.
  Mean,          ///< No trend: all events over all exposure.
};

/// As settings and results have them, in the order of the enum.
const std::vector<std::string>& trend_fit_words();

/// Unknown if the record cannot give one: a trend needs three years, two of them with events.
std::optional<RateTrend> fit_trend(std::span<const ReferenceYear> record, TrendFit method);

}  // namespace railrisk
