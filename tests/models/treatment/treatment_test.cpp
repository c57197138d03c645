#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <limits>
#include <random>

#include "railrisk/models/treatment/budget.h"
#include "railrisk/models/treatment/value.h"

namespace railrisk {

namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;

std::vector<MeasureSet> sets_of(const std::vector<MeasurePackage>& packages) {
  std::vector<MeasureSet> sets;
  sets.reserve(packages.size());
  for (const MeasurePackage& package : packages) sets.push_back(package.measures);
  return sets;
}

BudgetPlans planned(const std::vector<TreatmentSite>& sites, double budget) {
  return plan_within_budget(sites, order_of_investment(sites), budget, Feedback());
}

TEST(TreatmentPackages, RespectNeedsAndExclusions) {
  // Lights, gates, and a median that needs gates.
  const std::vector<MeasureRule> rules{{.excludes = 0b010}, {.excludes = 0b001}, {.needs = 0b010}};
  EXPECT_THAT(sets_of(allowed_packages(rules, 0b111, 0)), UnorderedElementsAre(0b001, 0b010, 0b110));
  EXPECT_THAT(sets_of(allowed_packages(rules, 0b100, 0b010)), ElementsAre(0b100));
  EXPECT_THAT(sets_of(allowed_packages(rules, 0b101, 0)), ElementsAre(0b001));
  EXPECT_THROW(allowed_packages(std::vector<MeasureRule>(20), 0xfffff, 0), Error);
}

/// The three tunnels as one site. Each group removes its share (Table 4.13) of what is left of the risk that
/// can be removed at all (Table 4.12).
TreatmentSite thesis_tunnels(const std::array<double, 3>& km) {
  constexpr std::array actual{1.69e-4, 9.83e-5, 1.77e-4};
  constexpr std::array least{3.13e-5, 3.08e-5, 3.77e-5};
  constexpr std::array<std::array<double, 3>, 4> share{
      {{.30, .28, .32}, {.24, .20, .26}, {.58, .20, .56}, {.24, .49, .24}}};
  constexpr std::array cost{5.44e6, 0.10e6, 1.55e6, 3.50e6};
  TreatmentSite site{.packages = allowed_packages(std::vector<MeasureRule>(4), 0b1111, 0)};
  for (std::size_t t = 0; t < 3; ++t) site.risk += actual[t] * km[t];
  for (MeasurePackage& package : site.packages) {
    std::array left{1.0, 1.0, 1.0};
    for (std::size_t group = 0; group < 4; ++group) {
      if (!holds_measure(package.measures, group)) continue;
      package.cost += cost[group];
      for (std::size_t t = 0; t < 3; ++t) left[t] *= 1 - share[group][t];
    }
    for (std::size_t t = 0; t < 3; ++t) package.risk += (least[t] + (actual[t] - least[t]) * left[t]) * km[t];
  }
  return site;
}

TEST(TreatmentOrder, IsThatOfTheThesis) {
  // The order does not hang on the tunnels' lengths.
  for (const std::array<double, 3>& km : {std::array{1.0, 1.0, 1.0}, {2.07, 3.17, 2.5}, {1.0, 2.0, 4.0}}) {
    const std::vector sites{thesis_tunnels(km)};
    std::vector<MeasureSet> steps;
    for (const TreatmentStep& step : order_of_investment(sites))
      steps.push_back(sites[0].packages[step.package].measures);
    EXPECT_THAT(steps, ElementsAre(0b0010, 0b0110, 0b1110, 0b1111));  // IG2, IG3, IG4, IG1
  }
}

TEST(TreatmentOrder, BeginsWithTheRatiosOfTable4_14) {
  const std::vector sites{thesis_tunnels({2.07, 3.17, 2.5})};
  const std::vector<TreatmentStep> order = order_of_investment(sites);
  EXPECT_NEAR(order.at(0).ratio(), 2.02e-9, 0.01e-9);
  EXPECT_NEAR(order.at(1).ratio(), 0.19e-9, 0.01e-9);  // Table 4.15
}

TEST(TreatmentOrder, IsRecomputedAfterEachStep) {
  // Alone, the second measure of site 0 removes 5 for 1. After the first it removes 1, less than site 1's 3.
  const std::vector<TreatmentSite> sites{{10, {{0b01, 0, 1, 2}, {0b10, 0, 1, 5}, {0b11, 0, 2, 1}}},
                                         {3, {{0b01, 0, 1, 0}}}};
  const std::vector<TreatmentStep> order = order_of_investment(sites);
  ASSERT_EQ(order.size(), 3U);
  EXPECT_EQ(order[0].reduction, 8);
  EXPECT_EQ(order[1].site, 1U);
  EXPECT_EQ(order[2].package, 2U);
  EXPECT_EQ(order[2].reduction, 1);
}

TEST(TreatmentOrder, FindsMeasuresThatWorkOnlyTogether) {
  const std::vector<TreatmentSite> sites{{10, {{0b01, 0, 1, 10}, {0b10, 0, 1, 10}, {0b11, 0, 2, 4}}}};
  const std::vector<TreatmentStep> order = order_of_investment(sites);
  ASSERT_EQ(order.size(), 1U);
  EXPECT_EQ(order[0].package, 2U);
}

TEST(TreatmentBudget, BeatsTheOrderWhereTheOrderWastesMoney) {
  const std::vector<TreatmentSite> sites{{7, {{1, 0, 6, 0}}}, {5, {{1, 0, 5, 0}}}, {5, {{1, 0, 5, 0}}}};
  const BudgetPlans plans = planned(sites, 10);
  EXPECT_EQ(plans.greedy.reduction, 7);
  EXPECT_EQ(plans.best.reduction, 10);
  EXPECT_EQ(plans.gap(), 0);
}

TEST(TreatmentBudget, ZeroHugeAndNegative) {
  const std::vector<TreatmentSite> sites{{7, {{1, 0, 6, 1}, {2, 1, 9, 1}}},
                                         {5, {{1, 0, 0, 4}, {2, 1, 5, 0}}}};
  EXPECT_EQ(planned(sites, 0).best.reduction, 1);  // The measure that is free.
  for (const double huge : {1e15, std::numeric_limits<double>::infinity()}) {
    const BudgetPlans plans = planned(sites, huge);
    EXPECT_EQ(plans.best.reduction, 11);
    EXPECT_EQ(plans.best.cost, 11);  // Nothing is spent for no gain.
    EXPECT_EQ(plans.gap(), 0);
  }
  EXPECT_THROW(planned(sites, -1), Error);
  EXPECT_EQ(planned({}, 10).best.cost, 0);
}

TEST(TreatmentBudget, IsNotPassedByAHair) {
  const std::vector<TreatmentSite> sites{
      {7, {{1, 0, 6e6 + 0.5, 0}}}, {5, {{1, 0, 5e6 + 0.01, 0}}}, {5, {{1, 0, 5e6, 0}}}};
  EXPECT_EQ(planned(sites, 1e7).best.reduction, 7);
}

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  double share() { return static_cast<double>(engine_()) / 4294967296.0; }
  std::size_t below(std::size_t count) { return engine_() % count; }

 private:
  std::mt19937 engine_;
};

/// Three measures with random rules, whose effects do not add and may even do harm.
TreatmentSite random_site(Dice& dice, bool round_costs, double risk_unit) {
  std::vector<MeasureRule> rules(3);
  if (dice.below(2) == 0) rules = {{.excludes = 0b010}, {.excludes = 0b001}, {}};
  if (dice.below(2) == 0) rules[2].needs = 0b010;
  std::array<double, 3> costs{};
  for (double& cost : costs)
    cost = round_costs ? 5000.0 * static_cast<double>(dice.below(12)) : 1e5 * dice.share();
  TreatmentSite site{risk_unit * dice.share(), allowed_packages(rules, 1 + dice.below(7), 0)};
  for (MeasurePackage& package : site.packages) {
    package.risk = site.risk;
    for (std::size_t i = 0; i < 3; ++i) {
      if (!holds_measure(package.measures, i)) continue;
      package.cost += costs[i];
      package.risk *= 0.2 + 0.9 * dice.share();
    }
  }
  return site;
}

double brute_force(std::span<const TreatmentSite> sites, double budget) {
  if (sites.empty()) return 0;
  double best = brute_force(sites.subspan(1), budget);
  for (const MeasurePackage& package : sites[0].packages) {
    if (package.cost > budget) continue;
    best =
        std::max(best, sites[0].risk - package.risk + brute_force(sites.subspan(1), budget - package.cost));
  }
  return best;
}

TEST(TreatmentBudget, EqualsBruteForceOn200SeededCases) {
  int better_than_greedy = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    std::vector<TreatmentSite> sites(3 + dice.below(6));
    const double risk_unit = std::pow(10.0, 3.0 - static_cast<double>(dice.below(13)));
    for (TreatmentSite& site : sites) site = random_site(dice, seed % 2 == 0, risk_unit);
    const double budget = 5e4 * static_cast<double>(sites.size()) * dice.share();
    const double optimum = brute_force(sites, budget);

    for (TreatmentSite& site : sites) drop_needless_packages(site);
    const BudgetPlans plans = planned(sites, budget);
    EXPECT_NEAR(plan_of(sites, plans.best.chosen).reduction, optimum, 1e-9 * optimum);
    EXPECT_LE(plans.best.cost, budget);
    EXPECT_LE(plans.greedy.cost, budget);
    EXPECT_GE(plans.best.reduction, plans.greedy.reduction);
    EXPECT_EQ(plans.gap(), 0);
    better_than_greedy += plans.best.reduction > plans.greedy.reduction * 1.000001 ? 1 : 0;
  }
  EXPECT_GT(better_than_greedy, 20);  // Or the cases would not try the solver.
}

TEST(TreatmentBudget, TheBoundHoldsOnALargeCase) {
  Dice dice(1);
  std::vector<TreatmentSite> sites(600);
  for (TreatmentSite& site : sites) site = random_site(dice, true, 1);
  // Dynamic programming over the budget, in steps of 5,000.
  std::vector<double> best(501);
  for (const TreatmentSite& site : sites) {
    const std::vector<double> before = best;
    for (const MeasurePackage& package : site.packages) {
      const auto steps = static_cast<std::size_t>(package.cost / 5000);
      for (std::size_t b = steps; b < best.size(); ++b)
        best[b] = std::max(best[b], before[b - steps] + site.risk - package.risk);
    }
  }
  const BudgetPlans plans = planned(sites, 2'502'000);
  EXPECT_GE(plans.bound, best.back() * (1 - 1e-8));
  EXPECT_GE(plans.best.reduction, best.back() * (1 - 1e-4));
  EXPECT_EQ(planned(sites, 2'502'000).best.chosen, plans.best.chosen);
}

TEST(TreatmentBudget, TheSolverObeysACancel) {
  struct CancelsLater : Feedback {
    mutable int asked = 0;
    bool cancelled() const override { return ++asked > 1; }
  };
  const std::vector<TreatmentSite> sites{{7, {{1, 0, 6, 0}}}, {5, {{1, 0, 5, 0}}}, {5, {{1, 0, 5, 0}}}};
  EXPECT_THROW(plan_within_budget(sites, order_of_investment(sites), 10, CancelsLater()), Cancelled);
}

TEST(TreatmentValue, LeastCostPlusRisk) {
  EXPECT_NEAR(present_value_factor(20, 0.05), 12.4622, 1e-4);  // Any table of annuities.
  EXPECT_EQ(present_value_factor(20, 0), 20);
  // At 2 a unit of risk, the totals are 20, 3 + 8 and 9 + 4; and 6 against 7 + 0.
  const std::vector<TreatmentSite> sites{{10, {{1, 0, 3, 4}, {2, 1, 9, 2}}}, {3, {{1, 0, 7, 0}}}};
  EXPECT_THAT(least_cost_plus_risk(sites, 2).chosen, ElementsAre(0U, std::nullopt));
}

}  // namespace

}  // namespace railrisk
