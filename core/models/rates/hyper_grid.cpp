#include "railrisk/models/rates/hyper_grid.h"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <limits>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

/// A tail ends where its nodes weigh e^-20 of the heaviest.
constexpr double tail_drop = 20;
constexpr double lowest = -std::numeric_limits<double>::infinity();

/// Points at centre + reach × sinh(k × step / reach): `step` apart near the centre, and then ever further.
struct Axis {
  double centre = 0;
  double step = 0;
  double reach = 0;

  /// Calls `visit(point, log of its width)` outwards on both sides, while that returns true.
  template <class Visit>
  void walk(const Visit& visit) const {
    for (const int side : {1, -1}) {
      for (int k = side > 0 ? 0 : -1;; k += side) {
        const double t = k * step / reach;
        if (!visit(centre + reach * std::sinh(t), std::log(step * std::cosh(t)))) break;
      }
    }
  }
};

/// The height of the ridge along α, times its width.
double log_ridge(const PoissonGamma& model, double log_alpha) {
  const PoissonGamma::Peak peak = model.peak_in_mu(log_alpha);
  return model.alpha_part(log_alpha) + model.joint_part({log_alpha, peak.log_mu}) + std::log(peak.width);
}

Axis alpha_axis(const PoissonGamma& model, const Feedback& feedback) {
  const auto depth = [&](double log_alpha) {
    feedback.throw_if_cancelled();
    return -log_ridge(model, log_alpha);
  };
  // A scan first, as the ridge may have two summits.
  constexpr int scan_step = 2;
  double start = 0;
  double least = std::numeric_limits<double>::infinity();
  for (int log_alpha = -14; log_alpha <= 20; log_alpha += scan_step) {
    const double here = depth(log_alpha);
    if (here < least) start = log_alpha;
    least = std::min(least, here);
  }
  const auto [summit, bottom] =
      boost::math::tools::brent_find_minima(depth, start - scan_step, start + scan_step, 12);
  constexpr double probe = 0.1;
  const double bend = (depth(summit - probe) - 2 * bottom + depth(summit + probe)) / (probe * probe);
  const double width = 1 / std::sqrt(std::max(bend, 1.0));
  return {summit, 0.6 * width, 3 * width};
}

Axis mu_axis(const PoissonGamma& model, double log_alpha) {
  const PoissonGamma::Peak peak = model.peak_in_mu(log_alpha);
  const double width = std::min(peak.width, 1.0);
  // With a large α, each node pins the rates down to 1/√α. Coarser steps would show in their quantiles.
  return {peak.log_mu, std::clamp(std::exp(-log_alpha / 2), 0.2 * width, 0.7 * width), 3 * width};
}

}  // namespace

RateHyperparameters HyperGrid::mean() const {
  RateHyperparameters sum;
  for (const HyperNode& node : nodes) {
    sum.log_alpha += node.weight * node.at.log_alpha;
    sum.log_mu += node.weight * node.at.log_mu;
  }
  return sum;
}

HyperGrid HyperGrid::heavier_than(double weight) const {
  HyperGrid result = *this;
  std::erase_if(result.nodes, [&](const HyperNode& node) { return node.weight < weight; });
  double total = 0;
  for (const HyperNode& node : result.nodes) total += node.weight;
  for (HyperNode& node : result.nodes) node.weight /= total;
  return result;
}

HyperGrid hyper_grid(const PoissonGamma& model, const Feedback& feedback) {
  HyperGrid grid;  // The weights are logarithms until the end.
  double heaviest = lowest;
  alpha_axis(model, feedback).walk([&](double log_alpha, double log_row_width) {
    feedback.throw_if_cancelled();
    const double row = model.alpha_part(log_alpha) + log_row_width;
    const Axis axis = mu_axis(model, log_alpha);
    double heaviest_in_row = lowest;
    axis.walk([&](double log_mu, double log_width) {
      const double weight = row + model.joint_part({log_alpha, log_mu}) + log_width;
      grid.nodes.push_back({{log_alpha, log_mu}, weight});
      // On a long flat tail the nodes grow heavier with their width, even from below the limit.
      const bool rising = weight > heaviest_in_row;
      heaviest_in_row = std::max(heaviest_in_row, weight);
      heaviest = std::max(heaviest, weight);
      return rising || weight > heaviest - tail_drop;
    });
    return heaviest_in_row > heaviest - tail_drop;
  });
  double total = 0;
  for (const HyperNode& node : grid.nodes) total += std::exp(node.weight - heaviest);
  grid.log_evidence = heaviest + std::log(total);
  for (HyperNode& node : grid.nodes) node.weight = std::exp(node.weight - grid.log_evidence);
  return grid;
}

std::optional<std::vector<double>> leave_one_out(const PoissonGamma& model, const HyperGrid& grid,
                                                 Feedback& feedback) {
  if (model.units_with_events() < 2) return std::nullopt;
  std::vector<double> scores(model.size());
  parallel_for(model.size(), feedback, [&](std::size_t i) {
    // Dividing a unit out of the weights is enough, unless that moves them to the rim of the grid.
    double total = 0;
    double on_rim = 0;
    for (const HyperNode& node : grid.nodes) {
      const double weight = node.weight * std::exp(-model.log_chance(i, node.at));
      total += weight;
      if (node.weight < 1e-7) on_rim += weight;
    }
    scores[i] = std::isfinite(total) && on_rim < 1e-3 * total
                    ? -std::log(total)
                    : grid.log_evidence - hyper_grid(model.without(i), feedback).log_evidence;
  });
  return scores;
}

}  // namespace railrisk
