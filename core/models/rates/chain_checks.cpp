#include "railrisk/models/rates/chain_checks.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace railrisk {

ChainCheck check_chains(std::span<const double> draws, int chains) {
  const std::size_t chain_length = draws.size() / chains;
  const std::size_t length = chain_length / 2;
  std::vector<std::span<const double>> halves;
  for (int chain = 0; chain < chains; ++chain) {
    halves.push_back(draws.subspan(chain * chain_length, length));
    halves.push_back(draws.subspan((chain + 1) * chain_length - length, length));
  }
  const auto n = static_cast<double>(length);
  const auto m = static_cast<double>(halves.size());
  const auto mean_of = [](std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  };

  ChainCheck check{.mean = mean_of(draws)};
  double within = 0;
  double between = 0;
  for (const std::span<const double> half : halves) {
    const double mean = mean_of(half);
    between += (mean - check.mean) * (mean - check.mean) / (m - 1);
    for (const double value : half) within += (value - mean) * (value - mean) / (m * (n - 1));
  }
  const double variance = (n - 1) / n * within + between;
  check.sd = std::sqrt(variance);
  if (within == 0) {
    check.r_hat = std::numeric_limits<double>::infinity();
    return check;
  }
  check.r_hat = std::sqrt(variance / within);

  const auto correlation = [&](std::size_t lag) {
    double squares = 0;
    for (const std::span<const double> half : halves) {
      for (std::size_t i = lag; i < length; ++i)
        squares += (half[i] - half[i - lag]) * (half[i] - half[i - lag]);
    }
    return 1 - squares / (m * static_cast<double>(length - lag)) / (2 * variance);
  };
  // Chains that are still correlated this far apart have failed, whatever the exact figure.
  const std::size_t longest_lag = std::min<std::size_t>(length, 2000);
  double time = -1;
  for (std::size_t lag = 0; lag + 1 < longest_lag; lag += 2) {
    const double pair = correlation(lag) + correlation(lag + 1);
    if (pair < 0) break;
    time += 2 * pair;
  }
  check.effective_size = m * n / std::max(time, 1.0);
  check.standard_error = check.sd / std::sqrt(check.effective_size);
  return check;
}

}  // namespace railrisk
