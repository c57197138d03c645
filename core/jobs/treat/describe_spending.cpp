#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/jobs/treat/spending_plan.h"

namespace railrisk {

namespace {

std::size_t sites_treated(const TreatmentPlan& plan) {
  return std::ranges::count_if(plan.chosen, [](const auto& package) { return package.has_value(); });
}

std::string risk_text(double risk) {
  return risk >= 1000 ? fmt::format("{:.0f}", risk) : fmt::format("{:.4g}", risk);
}

std::string outcome_of(const SpendingPlan& all, const TreatmentPlan& plan) {
  const std::size_t sites = sites_treated(plan);
  if (sites == 0) return "no measure";
  return fmt::format("{} at {} site{} removes {} ({:.1f} %)", money_text(plan.cost, all.catalogue.currency),
                     sites, sites == 1 ? "" : "s", risk_text(plan.reduction),
                     100 * plan.reduction / all.risk_before);
}

MeasureSet measures_used(const SpendingPlan& plan) {
  MeasureSet used = 0;
  for (std::size_t i = 0; i < plan.appraisal.sites.size(); ++i) {
    if (const auto chosen = plan.plans.best.chosen[i])
      used |= plan.appraisal.sites[i].packages[*chosen].measures;
  }
  return used;
}

/// The measures of the plan that rest on example values.
std::vector<std::string> examples_used(const SpendingPlan& plan) {
  MeasureSet assumed = 0;
  for (std::size_t i = 0; i < plan.catalogue.measures.size(); ++i) {
    if (!plan.catalogue.measures[i].assumed.empty()) assumed |= measure_bit(i);
  }
  return measure_words(plan.catalogue, measures_used(plan) & assumed, &CatalogueMeasure::id);
}

void summarise_plan(const SpendingPlan& plan, std::vector<std::string>& lines) {
  const std::size_t sites = plan.appraisal.sites.size();
  lines.push_back(fmt::format("Risk today at {} site{}: {} {}", sites, sites == 1 ? "" : "s",
                              risk_text(plan.risk_before), plan.hazard.risk_name));
  if (plan.order.empty()) {
    lines.emplace_back("No measure of the catalogue lowers the risk at any site.");
    return;
  }
  if (plan.budget) {
    const double gap = plan.plans.gap();
    lines.push_back(fmt::format(
        "Best plan within {}: {}; {}", money_text(*plan.budget, plan.catalogue.currency),
        outcome_of(plan, plan.plans.best),
        gap == 0 ? "this is the optimum" : fmt::format("within {:.2g} % of the optimum", 100 * gap)));
    lines.push_back("Order by benefit over cost, within the budget: " + outcome_of(plan, plan.plans.greedy));
  } else if (!plan.least_total) {
    lines.push_back("With no budget and no value of risk, the plan takes all that helps: " +
                    outcome_of(plan, plan.plans.best));
  }
  if (plan.least_total) {
    lines.push_back(fmt::format("Least cost plus risk{}: {}",
                                plan.budget ? "" : ", which is the plan as there is no budget",
                                outcome_of(plan, *plan.least_total)));
  }
  if (const std::vector<std::string> examples = examples_used(plan); !examples.empty()) {
    lines.push_back(fmt::format("The plan rests on example values for: {}. Give your own with --measures.",
                                join(examples, ", ")));
  }
}

}  // namespace

void describe_spending(const SpendingPlan& plan, Results& results) {
  summarise_plan(plan, results.summary);
  const auto note = [&](std::string key, const auto& value) {
    results.notes.emplace_back(std::move(key), fmt::format("{}", value));
  };
  const auto note_plan = [&](std::string_view name, const TreatmentPlan& one) {
    note(fmt::format("{}_cost", name), one.cost);
    note(fmt::format("{}_reduction", name), one.reduction);
    note(fmt::format("{}_sites", name), sites_treated(one));
  };
  for (const auto& [measures, caution] : plan.appraisal.cautions) {
    if (measures != 0 && (measures & measures_used(plan)) == 0) continue;
    results.summary.push_back(caution);
    note("caution", caution);
  }
  note("hazard", plan.hazard.section.name);
  note("objective", plan.hazard.objective);
  note("risk_name", plan.hazard.risk_name);
  note("source_layer", plan.appraisal.layer);
  note("currency", plan.catalogue.currency);
  note("sites", plan.appraisal.sites.size());
  note("risk_before", plan.risk_before);
  if (plan.budget) note("budget", *plan.budget);
  note_plan("plan", plan.plans.best);
  note("gap", plan.plans.gap());
  note_plan("order", plan.plans.greedy);
  if (plan.money_per_risk) note("money_per_risk", *plan.money_per_risk);
  if (plan.least_total) note_plan("least_total", *plan.least_total);
  if (const std::vector<std::string> examples = examples_used(plan); !examples.empty())
    note("example_values", join(examples, ", "));
}

std::vector<std::string> measure_words(const MeasureCatalogue& catalogue, MeasureSet measures,
                                       std::string CatalogueMeasure::*word) {
  std::vector<std::string> words;
  for (std::size_t i = 0; i < catalogue.measures.size(); ++i) {
    if (holds_measure(measures, i)) words.push_back(catalogue.measures[i].*word);
  }
  return words;
}

std::string money_text(double amount, std::string_view currency) {
  if (amount < 1000) return fmt::format("{:.4g} {}", amount, currency);
  std::string digits = fmt::format("{:.0f}", amount);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return fmt::format("{} {}", digits, currency);
}

}  // namespace railrisk
