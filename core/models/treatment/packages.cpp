#include "railrisk/models/treatment/packages.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

constexpr std::size_t most_sets = 1U << 14U;

bool needs_are_met(std::span<const MeasureRule> rules, MeasureSet measures, MeasureSet in_place) {
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (holds_measure(measures, i) && (rules[i].needs & ~(measures | in_place)) != 0) return false;
  }
  return true;
}

}  // namespace

std::vector<MeasurePackage> allowed_packages(std::span<const MeasureRule> rules, MeasureSet offered,
                                             MeasureSet in_place) {
  std::vector<MeasurePackage> sets(1);
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (!holds_measure(offered, i)) continue;
    const std::size_t without = sets.size();
    for (std::size_t k = 0; k < without; ++k) {
      if ((sets[k].measures & rules[i].excludes) != 0) continue;
      sets.push_back({sets[k].measures | measure_bit(i), sets[k].replaces | rules[i].excludes});
    }
    if (sets.size() > most_sets) {
      throw Error(
          fmt::format("The {} measures for one site combine in more than {} ways. Offer fewer, or say which "
                      "exclude each other.",
                      std::popcount(offered), most_sets));
    }
  }
  std::erase_if(sets, [&](const MeasurePackage& set) {
    return set.measures == 0 || !needs_are_met(rules, set.measures, in_place);
  });
  return sets;
}

bool lowers_risk(double from, double to) { return to < from * (1 - 1e-12); }

std::vector<std::size_t> efficient_packages(const TreatmentSite& site) {
  std::vector<std::size_t> by_cost(site.packages.size());
  std::iota(by_cost.begin(), by_cost.end(), 0);
  const auto key = [&](std::size_t i) { return std::tuple(site.packages[i].cost, site.packages[i].risk, i); };
  std::sort(by_cost.begin(), by_cost.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
  std::vector<std::size_t> efficient;
  double least = site.risk;
  for (const std::size_t i : by_cost) {
    if (!lowers_risk(least, site.packages[i].risk)) continue;
    least = site.packages[i].risk;
    efficient.push_back(i);
  }
  return efficient;
}

TreatmentPlan plan_of(std::span<const TreatmentSite> sites, std::vector<std::optional<std::size_t>> chosen) {
  TreatmentPlan plan{.chosen = std::move(chosen)};
  for (std::size_t i = 0; i < sites.size(); ++i) {
    plan.cost += sites[i].cost_of(plan.chosen[i]);
    plan.reduction += sites[i].risk - sites[i].risk_of(plan.chosen[i]);
  }
  return plan;
}

}  // namespace railrisk
