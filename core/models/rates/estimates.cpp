#include "railrisk/models/rates/estimates.h"

#include <algorithm>
#include <cmath>

namespace railrisk {

double CountChances::of(int count) const {
  return count < first || count - first >= std::ssize(chances) ? 0 : chances[count - first];
}

int CountChances::quantile(double chance) const {
  double below = 0;
  int count = first;
  for (std::size_t i = 0; i + 1 < chances.size(); ++i, ++count) {
    below += chances[i];
    if (below >= chance) break;
  }
  return count;
}

CountPrediction describe_counts(const CountChances& counts, int observed, const RateOptions& options,
                                bool simulated) {
  CountPrediction result;
  const int last = counts.first + static_cast<int>(counts.chances.size()) - 1;
  double variance = 0;
  for (int count = counts.first; count <= last; ++count) result.mean += counts.of(count) * count;
  for (int count = counts.first; count <= last; ++count)
    variance += counts.of(count) * std::pow(count - result.mean, 2);
  result.sd = std::sqrt(variance);

  const double draws = options.draws;
  const double extreme = std::pow(0.5, 1 / draws);
  result.min = simulated ? counts.first : counts.quantile(1 - extreme);
  result.max = simulated ? last : counts.quantile(extreme);
  result.lower_quartile = counts.quantile(0.25);
  result.upper_quartile = counts.quantile(0.75);
  result.low = counts.quantile((1 - options.interval) / 2);
  result.high = counts.quantile((1 + options.interval) / 2);

  const double p = counts.of(observed);
  constexpr double z = 1.959964;
  const double centre = p + z * z / (2 * draws);
  const double margin = z * std::sqrt(std::max(0.0, p * (1 - p)) / draws + z * z / (4 * draws * draws));
  result.p_observed = p;
  result.p_observed_low = std::max(0.0, (centre - margin) / (1 + z * z / draws));
  result.p_observed_high = (centre + margin) / (1 + z * z / draws);
  result.p_within_one = counts.of(observed - 1) + p + counts.of(observed + 1);
  return result;
}

}  // namespace railrisk
