#include "railrisk/models/trees/human_error.h"

#include <algorithm>

namespace railrisk {

double teseo_probability(const std::array<double, 5>& factors) {
  double product = 1;
  for (const double factor : factors) product *= factor;
  return std::min(product, 1.0);
}

double heart_probability(double nominal, std::span<const HeartCondition> conditions) {
  double product = nominal;
  for (const HeartCondition& condition : conditions)
    product *= (condition.effect - 1) * condition.proportion + 1;
  return std::min(product, 1.0);
}

}  // namespace railrisk
