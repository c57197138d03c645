#include "railrisk/jobs/treat/stored_plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

namespace railrisk {

namespace {

std::optional<double> noted_number(const std::vector<RunEntry>& run, std::string_view key) {
  const std::string text = run_value(run, "note", key).value_or("");
  double number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) return std::nullopt;
  return number;
}

}  // namespace

StoredPlan::StoredPlan(const ResultsFile& file) {
  const StoredLayer rows =
      file.read("treatments", {.columns = {"site", "cost", "risk_before", "risk_after", "order"}});
  const auto needed = [&](std::string_view column, std::size_t row) {
    const std::optional<double> value = rows.number(column, row);
    if (value && *value >= 0) return *value;
    throw Error(fmt::format("{}, row {}: '{}' is empty or negative. Run treat again.", rows.label,
                            rows.features[row], column));
  };
  std::map<double, std::vector<std::size_t>> rows_of_site;
  for (std::size_t row = 0; row < rows.size(); ++row) rows_of_site[needed("site", row)].push_back(row);

  std::map<std::int64_t, TreatmentStep> steps;
  for (const auto& [number, members] : rows_of_site) {
    TreatmentSite site{.risk = needed("risk_before", members.front())};
    fids_.emplace_back();
    for (const std::size_t row : members) {
      if (const auto step = rows.whole("order", row)) steps[*step] = {sites_.size(), site.packages.size()};
      site.packages.push_back({.cost = needed("cost", row), .risk = needed("risk_after", row)});
      fids_.back().push_back(rows.features[row]);
    }
    if (const auto useful = efficient_packages(site); !useful.empty())
      most_useful_cost_ += site.cost_of(useful.back());
    risk_before_ += site.risk;
    sites_.push_back(std::move(site));
  }
  for (const auto& [number, step] : steps) order_.push_back(step);

  const std::vector<RunEntry> run = file.run("treat");
  currency_ = run_value(run, "note", "currency").value_or("");
  risk_name_ = run_value(run, "note", "risk_name").value_or("risk");
  risk_before_ = noted_number(run, "risk_before").value_or(risk_before_);
  budget_ = noted_number(run, "budget").value_or(noted_number(run, "plan_cost").value_or(0));
  least_total_cost_ = noted_number(run, "least_total_cost");
}

Replan StoredPlan::replan(double budget, const Feedback& feedback) const {
  const BudgetPlans plans = plan_within_budget(sites_, order_, budget, feedback);
  Replan result{.cost = plans.best.cost,
                .risk_before = risk_before_,
                .risk_after = std::max(risk_before_ - plans.best.reduction, 0.0),
                .gap = plans.gap()};
  for (std::size_t i = 0; i < sites_.size(); ++i) {
    if (const auto chosen = plans.best.chosen[i]) result.selected.push_back(fids_[i][*chosen]);
  }
  std::ranges::sort(result.selected);
  return result;
}

}  // namespace railrisk
