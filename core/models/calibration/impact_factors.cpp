#include "railrisk/models/calibration/impact_factors.h"

namespace railrisk {

void ImpactMatrix::add(ImpactFactor factor) {
  std::vector<ImpactFactor>& factors = by_site_[factor.site];
  factors.push_back(std::move(factor));
}

std::vector<ImpactFactor> ImpactMatrix::all() const {
  std::vector<ImpactFactor> all;
  for (const auto& entry : by_site_) all.insert(all.end(), entry.second.begin(), entry.second.end());
  return all;
}

double ImpactMatrix::factor(ImpactOn on, std::string_view site, std::string_view hazard,
                            std::string_view target) const {
  const auto product_at = [&](std::string_view key) {
    double product = 1;
    const auto found = by_site_.find(key);
    if (found == by_site_.end()) return product;
    for (const ImpactFactor& cell : found->second) {
      if (cell.on == on && (cell.hazard.empty() || cell.hazard == hazard) &&
          (cell.target.empty() || cell.target == target))
        product *= cell.factor;
    }
    return product;
  };
  return site.empty() ? product_at("") : product_at("") * product_at(site);
}

}  // namespace railrisk
