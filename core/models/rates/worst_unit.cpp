// The chance of each unit to have the highest rate. Given the hyperparameters the rates are independent, so
// the highest is below x with the product of their chances. Its chance of lying in a short stretch is shared
// among the units as they add to the logarithm of that product.
#include <algorithm>
#include <cmath>
#include <limits>

#include "railrisk/base/parallel.h"
#include "railrisk/models/rates/quadrature.h"

namespace railrisk {

namespace {

/// A stretch is halved until that moves less probability than this.
constexpr double tolerance = 4e-6;

class WorstAtNode {
 public:
  WorstAtNode(const PoissonGamma& model, const HyperNode& node, std::vector<double>& chances)
      : weight_(node.weight), chances_(chances) {
    std::vector<Rate> all;
    for (std::size_t i = 0; i < model.size(); ++i) {
      const ExpectedCount part = model.expected_count(i, node.at);
      const double log_scale = part.log_scale - model.log_exposure(i);
      // Each rate has less than about 1e-5 of its chance beyond either end.
      const double root = std::sqrt(part.shape);
      const double least = std::max(part.shape - 4.5 * root, part.shape * std::exp(-1 - 12 / part.shape));
      all.push_back({i, part.shape, log_scale, log_scale + std::log(part.shape + 5 * root + 12)});
      from_ = std::max(from_, log_scale + std::log(least));
      to_ = std::max(to_, all.back().log_most);
    }
    std::ranges::copy_if(all, std::back_inserter(rates_),
                         [&](const Rate& rate) { return rate.log_most > from_; });
  }

  void add() { divide(cut_at(from_), cut_at(to_), 0); }

 private:
  struct Rate {
    std::size_t unit;
    double shape;
    double log_scale;
    double log_most;
  };

  struct Cut {
    double log_x = 0;
    std::vector<double> log_below;  ///< For each of rates_.
    double log_all_below = 0;
  };

  Cut cut_at(double log_x) const {
    Cut cut{log_x, std::vector<double>(rates_.size())};
    for (std::size_t i = 0; i < rates_.size(); ++i) {
      if (log_x > rates_[i].log_most) continue;
      const double below = gamma_below(rates_[i].shape, std::exp(log_x - rates_[i].log_scale));
      cut.log_below[i] = std::log(std::max(below, 1e-300));
      cut.log_all_below += cut.log_below[i];
    }
    return cut;
  }

  /// The chance of a stretch, for each unit that the logarithm rises in it.
  double chance_per_rise(const Cut& from, const Cut& to) const {
    const double rise = to.log_all_below - from.log_all_below;
    return rise > 0 ? -weight_ * std::exp(to.log_all_below) * std::expm1(-rise) / rise : 0;
  }

  void divide(const Cut& from, const Cut& to, int depth) {
    const Cut middle = cut_at((from.log_x + to.log_x) / 2);
    const double whole = chance_per_rise(from, to);
    const double lower = chance_per_rise(from, middle);
    const double upper = chance_per_rise(middle, to);
    const auto share = [&](std::size_t i) {
      return lower * (middle.log_below[i] - from.log_below[i]) +
             upper * (to.log_below[i] - middle.log_below[i]);
    };
    double moved = 0;
    for (std::size_t i = 0; i < rates_.size(); ++i)
      moved += std::abs(share(i) - whole * (to.log_below[i] - from.log_below[i]));
    // If one half holds all that happens, halving moves nothing and proves nothing.
    const double chance = whole * (to.log_all_below - from.log_all_below);
    const double lower_rise = middle.log_all_below - from.log_all_below;
    const double upper_rise = to.log_all_below - middle.log_all_below;
    const bool lopsided =
        std::min(lower * lower_rise, upper * upper_rise) < 0.02 * chance && chance > 5 * tolerance;
    if (depth < 40 && (moved > tolerance || lopsided)) {
      divide(from, middle, depth + 1);
      divide(middle, to, depth + 1);
      return;
    }
    for (std::size_t i = 0; i < rates_.size(); ++i) chances_[rates_[i].unit] += std::max(share(i), 0.0);
  }

  double weight_;
  std::vector<double>& chances_;
  std::vector<Rate> rates_;  ///< Those that could be the highest.
  double from_ = -std::numeric_limits<double>::infinity();
  double to_ = -std::numeric_limits<double>::infinity();
};

}  // namespace

std::vector<double> chances_of_worst(const PoissonGamma& model, const HyperGrid& grid, Feedback& feedback) {
  // A fixed number of parts, so that the sums do not depend on the threads.
  std::vector<std::vector<double>> parts(16, std::vector<double>(model.size()));
  parallel_for(parts.size(), feedback, [&](std::size_t part) {
    for (std::size_t node = part; node < grid.nodes.size(); node += parts.size()) {
      feedback.throw_if_cancelled();
      WorstAtNode(model, grid.nodes[node], parts[part]).add();
    }
  });
  std::vector<double> chances(model.size());
  double total = 0;
  for (const std::vector<double>& part : parts) {
    for (std::size_t i = 0; i < chances.size(); ++i) {
      chances[i] += part[i];
      total += part[i];
    }
  }
  for (double& chance : chances) chance /= total;
  return chances;
}

}  // namespace railrisk
