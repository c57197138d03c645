#include "railrisk/models/treatment/value.h"

#include <cmath>

namespace railrisk {

double present_value_factor(double years, double discount_rate) {
  if (discount_rate == 0) return years;
  return -std::expm1(-years * std::log1p(discount_rate)) / discount_rate;
}

TreatmentPlan least_cost_plus_risk(std::span<const TreatmentSite> sites, double money_per_risk) {
  std::vector<std::optional<std::size_t>> chosen(sites.size());
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const TreatmentSite& site = sites[i];
    const auto total = [&](std::optional<std::size_t> package) {
      return site.cost_of(package) + money_per_risk * site.risk_of(package);
    };
    for (const std::size_t package : efficient_packages(site)) {
      if (total(package) < total(chosen[i])) chosen[i] = package;
    }
  }
  return plan_of(sites, std::move(chosen));
}

}  // namespace railrisk
