#pragma once

#include <array>
#include <span>

namespace railrisk {

/// TESEO (Bello and Colombari, 1980): the product of the factors for the activity, the time available, the
/// operator, anxiety and ergonomics. At most 1.
double teseo_probability(const std::array<double, 5>& factors);

/// An error-producing condition of HEART.
struct HeartCondition {
  double effect = 1;      ///< The most by which it multiplies the probability.
  double proportion = 0;  ///< How much of that applies, from 0 to 1.
};

/// HEART (Williams, 1986): the task's nominal probability times (effect - 1) x proportion + 1 for each
/// condition. At most 1.
double heart_probability(double nominal, std::span<const HeartCondition> conditions);

}  // namespace railrisk
