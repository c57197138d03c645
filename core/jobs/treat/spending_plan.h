#pragma once

#include "railrisk/jobs/treat/appraisal.h"
#include "railrisk/models/treatment/budget.h"

namespace railrisk {

/// All that `treat` works out, from which its table, charts and summary are made.
struct SpendingPlan {
  TreatedHazard hazard;
  MeasureCatalogue catalogue;
  Appraisal appraisal;
  double risk_before = 0;
  std::optional<double> budget;
  std::optional<double> money_per_risk;  ///< What removing one unit of risk is worth today.
  std::vector<TreatmentStep> order;
  BudgetPlans plans;
  std::optional<TreatmentPlan> least_total;  ///< Known if `money_per_risk` is.
};

LayerSpec treatments_layer();
ResultTable treatments_table(const std::shared_ptr<const SpendingPlan>& plan);

/// `risk_against_spending`; `cost_plus_risk` if risk has a value; `spending_by_package` if anything is
/// bought.
std::vector<Chart> spending_charts(const SpendingPlan& plan);

/// Adds the summary, and the notes for `run`.
void describe_spending(const SpendingPlan& plan, Results& results);

/// The ids or the names of the measures, in the order of the catalogue.
std::vector<std::string> measure_words(const MeasureCatalogue& catalogue, MeasureSet measures,
                                       std::string CatalogueMeasure::*word);

/// "19,985,000 USD"
std::string money_text(double amount, std::string_view currency);

}  // namespace railrisk
