// A multiple-choice knapsack problem. Its linear relaxation puts a price on money, at which nearly every
// site has a clear choice. Only the close calls go to the solver.
#include "railrisk/models/treatment/budget.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "railrisk/models/treatment/knapsack.h"

namespace railrisk {

namespace {

using Choice = std::optional<std::size_t>;
using Sites = std::span<const TreatmentSite>;
/// For each site, its efficient packages that the budget can pay for, the cheapest first.
using Menus = std::vector<std::vector<std::size_t>>;

constexpr std::size_t most_close_calls = 300;
/// As a share of the reduction.
constexpr double tolerance = 1e-9;

Menus menus_within(Sites sites, double budget) {
  Menus menus;
  for (const TreatmentSite& site : sites) {
    menus.push_back(efficient_packages(site));
    std::erase_if(menus.back(), [&](std::size_t i) { return !fits_budget(site.packages[i].cost, budget); });
  }
  return menus;
}

/// Where all costs are multiples of 5,000, so is what can be spent. Knowing that tightens the bound.
double spendable(Sites sites, const Menus& menus, double budget) {
  std::int64_t divisor = 0;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    for (const std::size_t package : menus[i]) {
      const double cost = sites[i].cost_of(package);
      if (cost != std::floor(cost) || cost > 1e15) return budget;
      divisor = std::gcd(divisor, static_cast<std::int64_t>(cost));
    }
  }
  const auto step = static_cast<double>(divisor);
  return divisor == 0 ? budget : std::floor(budget * (1 + 1e-12) / step) * step;
}

/// The steps along each site's convex hull of risk against cost, the best ratio first.
std::vector<TreatmentStep> hull_steps(Sites sites, const Menus& menus) {
  std::vector<TreatmentStep> steps;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const TreatmentSite& site = sites[i];
    const std::size_t first = steps.size();
    const auto step_to = [&](std::size_t package) {
      const Choice last = steps.size() > first ? Choice(steps.back().package) : std::nullopt;
      return TreatmentStep{i, package, site.cost_of(package) - site.cost_of(last),
                           site.risk_of(last) - site.risk_of(package)};
    };
    for (const std::size_t package : menus[i]) {
      while (steps.size() > first && step_to(package).ratio() > steps.back().ratio()) steps.pop_back();
      steps.push_back(step_to(package));
    }
  }
  std::stable_sort(steps.begin(), steps.end(),
                   [](const TreatmentStep& a, const TreatmentStep& b) { return a.ratio() > b.ratio(); });
  return steps;
}

struct Relaxation {
  TreatmentPlan whole;  ///< The steps before the first that does not fit.
  double price = 0;     ///< The ratio of that step.
  double bound = 0;     ///< With the part of it that fits.
};

Relaxation relax(Sites sites, const std::vector<TreatmentStep>& hull, double budget) {
  std::vector<Choice> chosen(sites.size());
  double spent = 0;
  auto step = hull.begin();
  for (; step != hull.end() && fits_budget(spent + step->cost, budget); ++step) {
    spent += step->cost;
    chosen[step->site] = step->package;
  }
  Relaxation relaxed{.whole = plan_of(sites, std::move(chosen))};
  relaxed.bound = relaxed.whole.reduction;
  if (step != hull.end()) {
    relaxed.price = step->ratio();
    relaxed.bound += relaxed.price * std::max(budget - spent, 0.0);
  }
  return relaxed;
}

/// Another choice at a site than the relaxation's.
struct Departure {
  KnapsackItem item;
  Choice choice;
  double loss = 0;  ///< A plan that makes it stays this far below the relaxation's bound, at least.
  bool in_best = false;
};

/// Those that the best plan so far makes, then those that a better one could make, by their loss.
std::vector<Departure> departures(Sites sites, const Menus& menus, const Relaxation& relaxed,
                                  const TreatmentPlan& best) {
  std::vector<Departure> found;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const Choice base = relaxed.whole.chosen[i];
    const auto consider = [&](Choice choice) {
      const KnapsackItem item{i, sites[i].cost_of(choice) - sites[i].cost_of(base),
                              sites[i].risk_of(base) - sites[i].risk_of(choice)};
      const Departure departure{item, choice, relaxed.price * item.cost - item.gain,
                                choice == best.chosen[i]};
      if (choice != base && (departure.in_best || relaxed.bound - departure.loss > best.reduction))
        found.push_back(departure);
    };
    consider(std::nullopt);
    for (const std::size_t package : menus[i]) consider(package);
  }
  std::stable_sort(found.begin(), found.end(), [](const Departure& a, const Departure& b) {
    return a.in_best != b.in_best ? a.in_best : a.loss < b.loss;
  });
  return found;
}

/// Improves `plans.best`, whose choices must be on the menus, and sets `plans.bound`.
void search(Sites sites, const Menus& menus, const Relaxation& relaxed, double budget, BudgetPlans& plans,
            const Feedback& feedback) {
  const std::vector<Departure> all = departures(sites, menus, relaxed, plans.best);
  std::vector<KnapsackItem> items;
  std::vector<bool> start;
  double bound_of_the_rest = 0;
  double dearest = 0;
  for (const Departure& departure : all) {
    if (!departure.in_best && items.size() >= most_close_calls) {
      bound_of_the_rest = relaxed.bound - departure.loss;
      break;
    }
    items.push_back(departure.item);
    start.push_back(departure.in_best);
    dearest = std::max(dearest, std::abs(departure.item.cost));
  }
  const auto plan_from = [&](const KnapsackAnswer& answer) {
    std::vector<Choice> chosen = relaxed.whole.chosen;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (answer.taken[i]) chosen[items[i].group] = all[i].choice;
    }
    return plan_of(sites, std::move(chosen));
  };

  const double left = std::max(budget - relaxed.whole.cost, 0.0);
  const KnapsackAnswer answer = solve_knapsack(items, left, start, tolerance * relaxed.bound, feedback);
  TreatmentPlan plan = plan_from(answer);
  if (!fits_budget(plan.cost, budget)) {
    // The solver took a hair too much for a rounding error. Ask again with a margin.
    plan =
        plan_from(solve_knapsack(items, left - 1e-6 * dearest, start, tolerance * relaxed.bound, feedback));
  }
  if (fits_budget(plan.cost, budget) && plan.reduction > plans.best.reduction) plans.best = std::move(plan);
  plans.bound = std::min(relaxed.bound, std::max(relaxed.whole.reduction + answer.bound, bound_of_the_rest));
}

}  // namespace

BudgetPlans plan_within_budget(Sites sites, std::span<const TreatmentStep> order, double budget,
                               const Feedback& feedback) {
  if (std::isnan(budget) || budget < 0)
    throw Error(fmt::format("A budget must be 0 or more, not {}.", budget));
  const Menus menus = menus_within(sites, budget);
  const double limit = spendable(sites, menus, budget);
  const std::vector<TreatmentStep> hull = hull_steps(sites, menus);
  const Relaxation relaxed = relax(sites, hull, limit);
  feedback.throw_if_cancelled();

  BudgetPlans plans{.best = follow_order(sites, hull, limit),
                    .greedy = follow_order(sites, order, budget),
                    .bound = relaxed.bound};
  if (plans.gap() > tolerance) search(sites, menus, relaxed, limit, plans, feedback);
  if (plans.greedy.reduction > plans.best.reduction) plans.best = plans.greedy;
  if (plans.gap() <= 2 * tolerance) plans.bound = plans.best.reduction;
  return plans;
}

}  // namespace railrisk
