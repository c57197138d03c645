#include "railrisk/models/track_quality/studentized_range.h"

#include <algorithm>
#include <array>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <numbers>

// Boost.Math lacks this distribution. Both of its integrands are smooth and die away at both ends, and for
// such the trapezoid rule converges geometrically.

namespace railrisk {

namespace {

double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

struct Node {
  double z = 0;
  double weight = 0;
  double cdf = 0;
};

using Nodes = std::array<Node, 72>;

Nodes normal_nodes() {
  constexpr double step = 0.25;
  Nodes nodes;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double z = -7 + step * static_cast<double>(i);
    nodes[i] = {z, step * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi), normal_cdf(z)};
  }
  return nodes;
}

/// That the range of standard normal values exceeds a width: the highest is z, and not all others lie near
/// it.
double range_tail(double width, int groups) {
  static const Nodes nodes = normal_nodes();
  double sum = 0;
  for (const Node& node : nodes) {
    const double near = node.cdf - normal_cdf(node.z - width);
    double all_below = 1;
    double all_near = 1;
    for (int i = 1; i < groups; ++i) {
      all_below *= node.cdf;
      all_near *= near;
    }
    sum += node.weight * (all_below - all_near);
  }
  return groups * sum;
}

}  // namespace

double studentized_range_tail(double q, int groups, double degrees_of_freedom) {
  // Over t, the logarithm of the estimated standard deviation, outwards from its most likely value.
  constexpr double negligible = -36;
  const double step = std::min(0.1, 0.5 / std::sqrt(degrees_of_freedom));
  double sum = 0;
  double weights = 0;
  for (const int direction : {1, -1}) {
    for (int i = direction > 0 ? 0 : -1;; i += direction) {
      const double t = i * step;
      const double log_weight = degrees_of_freedom * (t - std::expm1(2 * t) / 2);
      if (log_weight < negligible) break;
      sum += std::exp(log_weight) * range_tail(q * std::exp(t), groups);
      weights += std::exp(log_weight);
    }
  }
  return std::clamp(sum / weights, 0.0, 1.0);
}

double studentized_range_critical(double tail, int groups, double degrees_of_freedom) {
  const auto excess = [&](double q) { return studentized_range_tail(q, groups, degrees_of_freedom) - tail; };
  boost::uintmax_t iterations = 100;
  const auto [low, high] = boost::math::tools::bracket_and_solve_root(
      excess, 3.0, 1.5, false, boost::math::tools::eps_tolerance<double>(30), iterations);
  return (low + high) / 2;
}

}  // namespace railrisk
