#pragma once

#include <optional>
#include <vector>

namespace railrisk {

/// The chances of the counts that a unit may have in another period with the same exposure.
struct CountChances {
  int first = 0;  ///< The count of chances[0].
  std::vector<double> chances;

  double of(int count) const;
  /// The lowest count that has at least this chance of not being exceeded.
  int quantile(double chance) const;
};

/// The statistics of Tables 5 to 7 of Dindar, Kaewunruen and An, and an interval.
struct CountPrediction {
  double mean = 0;
  double sd = 0;
  int min = 0;
  int lower_quartile = 0;
  int upper_quartile = 0;
  int max = 0;
  int low = 0;
  int high = 0;
  double p_observed = 0;
  double p_observed_low = 0;  ///< Wilson's 95 % interval, for a share of so many draws.
  double p_observed_high = 0;
  double p_within_one = 0;
};

struct RateOptions {
  double interval = 0.95;  ///< The chance within a credible interval, whose two tails are equal.
  int draws = 50'000;      ///< The paper's number.
  int chains = 4;
  int warmup = 2000;  ///< Steps of each chain that tune it and are not kept.
  int seed = 1;
};

/// `simulated` chances are shares of draws, whose extremes are then given. For exact chances, `min` and `max`
/// are the medians of the extremes of that many draws.
CountPrediction describe_counts(const CountChances& counts, int observed, const RateOptions& options,
                                bool simulated);

struct RateEstimate {
  double rate = 0;  ///< The posterior mean.
  double sd = 0;
  double low = 0;
  double high = 0;
  double p_above_pooled = 0;
  double p_worst = 0;
  std::optional<double> simulation_error;  ///< The standard error of `rate`, if it comes from draws.
  CountPrediction predicted;
};

}  // namespace railrisk
