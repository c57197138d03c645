#pragma once

// The order of investment of Marchetta (2023), section 3.5.4: the best ratio of risk reduction to cost
// first, then again with that step in place.
#include "railrisk/models/treatment/packages.h"

namespace railrisk {

/// Takes a site from its last package, or from none, to another.
struct TreatmentStep {
  std::size_t site = 0;
  std::size_t package = 0;
  double cost = 0;  ///< Beyond that of the site's last package.
  double reduction = 0;

  /// Infinite for a step that costs nothing.
  double ratio() const;
};

/// A step keeps the measures that a site has, or replaces them by ones that exclude them. It may add
/// several at once, as some work only together.
std::vector<TreatmentStep> order_of_investment(std::span<const TreatmentSite> sites);

/// Takes the steps in their order, and passes over each that the money left cannot pay for.
TreatmentPlan follow_order(std::span<const TreatmentSite> sites, std::span<const TreatmentStep> order,
                           double budget);

/// Drops the packages that neither the order nor the best plan for any budget can take.
void drop_needless_packages(TreatmentSite& site);

}  // namespace railrisk
