#pragma once

#include <optional>
#include <vector>

#include "railrisk/base/feedback.h"
#include "railrisk/models/rates/poisson_gamma.h"

namespace railrisk {

struct HyperNode {
  RateHyperparameters at;
  double weight = 0;
};

/// The posterior of (log α, log μ) as weighted points.
struct HyperGrid {
  std::vector<HyperNode> nodes;  ///< Their weights sum to 1.
  double log_evidence = 0;       ///< Up to the constant of the improper prior, which cancels in a ratio.

  RateHyperparameters mean() const;
  /// The same without the nodes that are lighter than this.
  HyperGrid heavier_than(double weight) const;
};

/// The trapezoid rule, in steps that widen away from the peak. It follows each tail until it has died away,
/// however long: with few events, that of log μ is very long.
HyperGrid hyper_grid(const PoissonGamma& model, const Feedback& feedback);

/// For each unit, the log chance of its count under the model fitted to all the others. Unknown if only one
/// unit has events, as the others then fit no model.
std::optional<std::vector<double>> leave_one_out(const PoissonGamma& model, const HyperGrid& grid,
                                                 Feedback& feedback);

}  // namespace railrisk
