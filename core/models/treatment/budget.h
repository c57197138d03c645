#pragma once

// Chooses safety measures: the packages that a site allows, the order of investment, and the best plan within
// a budget.
// Guarantees: a plan takes at most one package at a site, fits the budget, and comes with a bound on how far
// it can be from the optimum.
// Does not handle: the risk that a package leaves, which the caller gives, or effects between sites.

#include "railrisk/base/feedback.h"
#include "railrisk/models/treatment/order.h"

namespace railrisk {

struct BudgetPlans {
  TreatmentPlan best;    ///< Never worse than `greedy`.
  TreatmentPlan greedy;  ///< The order of investment, followed as far as the money goes.
  double bound = 0;      ///< No plan within the budget removes more risk.

  /// The most by which `best` can fall short of the optimum, as a share of the optimum's reduction.
  double gap() const { return bound > best.reduction ? 1 - best.reduction / bound : 0; }
};

/// The plan that removes the most risk within a budget, which may be infinite. Throws Error for a negative
/// one.
BudgetPlans plan_within_budget(std::span<const TreatmentSite> sites, std::span<const TreatmentStep> order,
                               double budget, const Feedback& feedback);

}  // namespace railrisk
