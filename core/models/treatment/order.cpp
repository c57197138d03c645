#include "railrisk/models/treatment/order.h"

#include <algorithm>
#include <limits>
#include <queue>

namespace railrisk {

namespace {

bool builds_on(const MeasurePackage& next, const MeasurePackage& last) {
  return (last.measures & ~(next.measures | next.replaces)) == 0;
}

std::optional<TreatmentStep> best_step(const TreatmentSite& site, std::size_t number,
                                       std::optional<std::size_t> last) {
  std::optional<TreatmentStep> best;
  for (std::size_t i = 0; i < site.packages.size(); ++i) {
    const MeasurePackage& next = site.packages[i];
    if (!lowers_risk(site.risk_of(last), next.risk) || (last && !builds_on(next, site.packages[*last])))
      continue;
    const TreatmentStep step{number, i, next.cost - site.cost_of(last), site.risk_of(last) - next.risk};
    if (!best || step.ratio() > best->ratio() || (step.ratio() == best->ratio() && step.cost < best->cost))
      best = step;
  }
  return best;
}

}  // namespace

double TreatmentStep::ratio() const {
  return cost > 0 ? reduction / cost : std::numeric_limits<double>::infinity();
}

std::vector<TreatmentStep> order_of_investment(std::span<const TreatmentSite> sites) {
  const auto later = [](const TreatmentStep& a, const TreatmentStep& b) {
    return a.ratio() != b.ratio() ? a.ratio() < b.ratio() : a.site > b.site;
  };
  // A step changes the ratios at its own site only, so each site waits with its best one.
  std::priority_queue<TreatmentStep, std::vector<TreatmentStep>, decltype(later)> waiting(later);
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (const auto step = best_step(sites[i], i, std::nullopt)) waiting.push(*step);
  }
  std::vector<TreatmentStep> order;
  while (!waiting.empty()) {
    const TreatmentStep taken = order.emplace_back(waiting.top());
    waiting.pop();
    if (const auto step = best_step(sites[taken.site], taken.site, taken.package)) waiting.push(*step);
  }
  return order;
}

TreatmentPlan follow_order(std::span<const TreatmentSite> sites, std::span<const TreatmentStep> order,
                           double budget) {
  std::vector<std::optional<std::size_t>> chosen(sites.size());
  double spent = 0;
  for (const TreatmentStep& step : order) {
    const TreatmentSite& site = sites[step.site];
    const double more = site.cost_of(step.package) - site.cost_of(chosen[step.site]);
    if (!fits_budget(spent + more, budget)) continue;
    spent += more;
    chosen[step.site] = step.package;
  }
  return plan_of(sites, std::move(chosen));
}

void drop_needless_packages(TreatmentSite& site) {
  std::vector<bool> needed(site.packages.size());
  for (const std::size_t i : efficient_packages(site)) needed[i] = true;
  for (const TreatmentStep& step : order_of_investment({&site, 1})) needed[step.package] = true;
  std::vector<MeasurePackage> kept;
  for (std::size_t i = 0; i < needed.size(); ++i) {
    if (needed[i]) kept.push_back(site.packages[i]);
  }
  site.packages = std::move(kept);
}

}  // namespace railrisk
