#pragma once

#include <cstdint>
#include <vector>

namespace railrisk {

struct LiftEstimate {
  double probability = 0;
  double low = 0;
  double high = 1;
};

/// With the Clopper-Pearson interval, which holds also when few trials lift, or none.
LiftEstimate estimate_lift(std::int64_t lifts, std::int64_t trials, double confidence);

struct LiftCount {
  std::int64_t particles = 0;
  double probability = 0;  ///< Of exactly that many.
  double at_least = 0;
};

/// The number of particles that one train lifts, each independently of the others: binomial.
class LiftCounts {
 public:
  LiftCounts(std::int64_t exposed, double probability) : exposed_(exposed), probability_(probability) {}

  /// The lowest count that this share of trains does not exceed.
  std::int64_t quantile(double share) const;
  LiftCount at(std::int64_t particles) const;
  /// The counts that are at all likely: every one, or evenly spaced ones if there are more than `most`.
  std::vector<LiftCount> likely(std::int64_t most) const;

 private:
  std::int64_t exposed_;
  double probability_;
};

}  // namespace railrisk
