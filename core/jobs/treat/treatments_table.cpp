#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "railrisk/base/layout.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/treat/spending_plan.h"

namespace railrisk {

namespace {

struct Row {
  const SpendingPlan* plan = nullptr;
  std::size_t site = 0;
  std::size_t package = 0;
  std::optional<std::size_t> step;
  std::optional<double> cumulative_cost;

  const SiteLabel& label() const { return plan->appraisal.labels[site]; }
  const MeasurePackage& offer() const { return plan->appraisal.sites[site].packages[package]; }
  double risk_before() const { return plan->appraisal.sites[site].risk; }
  double reduction() const { return risk_before() - offer().risk; }
  bool in(const TreatmentPlan& one) const { return one.chosen[site] == package; }
  std::optional<double> of_step(double TreatmentStep::*value) const {
    return step ? std::optional(plan->order[*step].*value) : std::nullopt;
  }
  std::optional<double> benefit() const {
    return plan->money_per_risk ? std::optional(*plan->money_per_risk * reduction()) : std::nullopt;
  }
};

using R = const Row&;

std::string assumed_of(R row) {
  std::vector<std::string> names;
  const std::vector<CatalogueMeasure>& measures = row.plan->catalogue.measures;
  for (std::size_t i = 0; i < measures.size(); ++i) {
    if (!holds_measure(row.offer().measures, i)) continue;
    for (const std::string& key : measures[i].assumed) {
      const bool is_quoted = key.starts_with("cost") && measures[i].site_costs.contains(row.label().id);
      if (!is_quoted) names.push_back(fmt::format("{}.{}", measures[i].id, key));
    }
  }
  if (!row.label().assumed.empty()) names.push_back(row.label().assumed);
  return join(names, ",");
}

std::string description_of(R row) {
  return join(measure_words(row.plan->catalogue, row.offer().measures, &CatalogueMeasure::name), " + ");
}

std::optional<std::string> note_of(R row) {
  std::vector<std::string> notes;
  for (const auto& [measures, note] : row.label().notes) {
    if ((measures & row.offer().measures) != 0) notes.push_back(note);
  }
  return notes.empty() ? std::nullopt : std::optional(join(notes, " "));
}

Layout<Row> treatments_layout() {
  Layout<Row> layout("treatments", Shape::Points,
                     "A row for each site and package of measures. A plan takes at most one package at a "
                     "site. Sites on tracks are lines.");
  layout
      .add("site_id", "Site",
           "The id of the crossing or tunnel; for tracks, the track and the distances along it.",
           [](R r) -> std::string_view { return r.label().id; })
      .add("measures", "Measures", "Their ids in the catalogue, with commas.",
           [](R r) {
             return join(measure_words(r.plan->catalogue, r.offer().measures, &CatalogueMeasure::id), ",");
           })
      .add("description", "Package", "The measures in words.", description_of)
      .add("cost", "Cost", "Of the whole package.", [](R r) { return r.offer().cost; })
      .add("currency", "Currency", "Of all money in the row.",
           [](R r) -> std::string_view { return r.plan->catalogue.currency; })
      .add("risk_before", "Risk before", "At the site today, in the unit of `objective`.", &Row::risk_before)
      .add("risk_after", "Risk after", "With the package in place.", [](R r) { return r.offer().risk; })
      .add("risk_reduction", "Risk removed", "risk_before less risk_after.", &Row::reduction)
      .add("objective", "Unit of risk", "What the plan reduces: the same in every row.",
           [](R r) -> std::string_view { return r.plan->hazard.objective; })
      .add("benefit", "Benefit", "The present value of the risk removed; null if risk has no value in money.",
           &Row::benefit)
      .add("benefit_cost_ratio", "Benefit over cost", "Null without a benefit, or if the package is free.",
           [](R r) {
             const std::optional<double> benefit = r.benefit();
             return benefit && r.offer().cost > 0 ? std::optional(*benefit / r.offer().cost) : std::nullopt;
           })
      .add("selected", "In the plan", "In the best plan within the budget.",
           [](R r) { return r.in(r.plan->plans.best); })
      .add("planned", "Planned package", "The description where the row is selected, else null.",
           [](R r) { return r.in(r.plan->plans.best) ? std::optional(description_of(r)) : std::nullopt; })
      .add("order", "Order",
           "The step, from 1, at which the order by benefit over cost takes the site to this package; null "
           "if it never does.",
           [](R r) { return r.step ? std::optional(*r.step + 1) : std::nullopt; })
      .add("step_cost", "Cost of the step", "Beyond the site's package of the step before.",
           [](R r) { return r.of_step(&TreatmentStep::cost); })
      .add("step_reduction", "Risk removed by the step", "Beyond the site's package of the step before.",
           [](R r) { return r.of_step(&TreatmentStep::reduction); })
      .add("cumulative_cost", "Cost of all steps so far", "Of every step up to this one.",
           &Row::cumulative_cost)
      .add("selected_by_order", "Reached by the order",
           "Where the order leaves the site when the budget is spent.",
           [](R r) { return r.in(r.plan->plans.greedy); })
      .add("least_total", "In the plan of least cost plus risk",
           "Whatever the budget; null if risk has no value in money.",
           [](R r) { return r.plan->least_total ? std::optional(r.in(*r.plan->least_total)) : std::nullopt; })
      .add("assumed", "Assumed inputs",
           "The catalogue's example values, as `measure.key`, then the site's own assumed inputs.",
           assumed_of)
      .add("note", "Note", "Such as where a closed crossing's traffic goes.", note_of)
      .add("length_m", "Length (m)", "Of a site on tracks or of a tunnel.",
           [](R r) { return r.label().length_m; })
      .add("site", "Site number", "Tells apart sites that share an id.", [](R r) { return r.site + 1; })
      .add("source_fids", "Source rows",
           "The site's fids, with commas, in the layer that the note `source_layer` of `run` names.",
           [](R r) { return fmt::format("{}", fmt::join(r.label().fids, ",")); });
  return layout;
}

/// The steps of the order first, so that the top of the table is where to begin.
std::vector<Row> rows_of(const SpendingPlan& plan) {
  std::vector<Row> rows;
  std::set<std::pair<std::size_t, std::size_t>> listed;
  double spent = 0;
  for (const TreatmentStep& step : plan.order) {
    spent += step.cost;
    rows.push_back({&plan, step.site, step.package, rows.size(), spent});
    listed.emplace(step.site, step.package);
  }
  for (std::size_t site = 0; site < plan.appraisal.sites.size(); ++site) {
    for (std::size_t package = 0; package < plan.appraisal.sites[site].packages.size(); ++package) {
      if (!listed.contains({site, package})) rows.push_back({&plan, site, package});
    }
  }
  return rows;
}

}  // namespace

LayerSpec treatments_layer() { return treatments_layout().spec(); }

ResultTable treatments_table(const std::shared_ptr<const SpendingPlan>& plan) {
  struct Store {
    std::shared_ptr<const SpendingPlan> owner;
    std::vector<Row> rows;
  };
  const auto store = std::make_shared<Store>(Store{plan, rows_of(*plan)});
  ResultTable table = treatments_layout().bind({store, &store->rows});
  table.spec.shape = plan->appraisal.shape;
  if (table.spec.shape == Shape::None) return table;
  table.crs = plan->appraisal.crs;
  table.geometry = [store](std::size_t row, Geometry& out) { out = store->rows[row].label().geometry; };
  return table;
}

}  // namespace railrisk
