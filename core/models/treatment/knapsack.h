#pragma once

#include <vector>

#include "railrisk/base/feedback.h"

namespace railrisk {

/// A change that may be made. Its cost and its gain may be negative.
struct KnapsackItem {
  std::size_t group = 0;  ///< At most one item of a group is taken.
  double cost = 0;
  double gain = 0;
};

struct KnapsackAnswer {
  std::vector<bool> taken;
  double bound = 0;  ///< No choice gains more.
};

/// Branch and bound by GLPK, from the choice `start`, which must fit. It ends when the best choice is within
/// `tolerance` of the bound, or after a fixed amount of work, and never by the clock, so that every run gives
/// the same answer. The answer may pass `capacity` by a ten-millionth of the dearest item.
KnapsackAnswer solve_knapsack(const std::vector<KnapsackItem>& items, double capacity,
                              const std::vector<bool>& start, double tolerance, const Feedback& feedback);

}  // namespace railrisk
