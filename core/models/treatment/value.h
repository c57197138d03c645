#pragma once

#include "railrisk/models/treatment/packages.h"

namespace railrisk {

/// What 1 a year, paid at the end of each year, is worth today.
double present_value_factor(double years, double discount_rate);

/// The plan with the least cost plus risk: Marchetta (2023), Eq. 3.31. `money_per_risk` is what it is worth
/// today to remove one unit of risk. Of equal plans it is the cheapest.
TreatmentPlan least_cost_plus_risk(std::span<const TreatmentSite> sites, double money_per_risk);

}  // namespace railrisk
