#include <fmt/format.h>

#include <map>
#include <utility>

#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

namespace {

struct Totals {
  double accidents = 0;
  double fatal_accidents = 0;
  double derailments = 0;
  std::size_t unranked = 0;
  std::size_t on_passenger_lines = 0;
  std::map<CrossingMarks, std::size_t> by_assumed;
};

Totals totals_of(const std::vector<Crossing>& crossings) {
  Totals totals;
  for (const Crossing& crossing : crossings) {
    totals.accidents += crossing.risk.accidents_per_year;
    totals.fatal_accidents += crossing.risk.fatal_accidents_per_year;
    totals.derailments += crossing.risk.derailments_per_year;
    if (!crossing.rank) ++totals.unranked;
    if (crossing.inputs.passenger_line.value_or(false)) ++totals.on_passenger_lines;
    ++totals.by_assumed[crossing.assumed];
  }
  return totals;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// The total with its interval, beside the USDOT formula and the record.
void describe_total(const CrossingSet& set, Results& results) {
  double usdot = 0;
  std::optional<double> recorded;
  double where_recorded = 0;
  bool all_recorded = true;
  for (const Crossing& crossing : set.crossings) {
    usdot += crossing.forecast.usdot_per_year;
    const double years = crossing.inputs.history_years.value_or(0);
    all_recorded = all_recorded && years > 0;
    if (years <= 0) continue;
    recorded = recorded.value_or(0) + crossing.inputs.accidents.value_or(0) / years;
    where_recorded += crossing.risk.accidents_per_year;
  }
  const Estimate& total = set.forecast.total;
  std::string line =
      fmt::format("Accidents a year: {:.4g} (90 %: {:.4g} to {:.4g})", total.mean, total.low, total.high);
  if (set.forecast.fitted > 0) line += fmt::format("; {:.4g} by the USDOT formula", usdot);
  if (recorded) line += fmt::format("; {:.4g} on record", *recorded);
  if (recorded && !all_recorded) line += fmt::format(", where {:.4g} are forecast", where_recorded);
  results.summary.push_back(std::move(line));
  results.notes.emplace_back("crossing_accidents_low", fmt::format("{:.6g}", total.low));
  results.notes.emplace_back("crossing_accidents_high", fmt::format("{:.6g}", total.high));
}

}  // namespace

void describe_history(const AccidentHistory& history, Results& results) {
  if (!history.window) {
    results.notes.emplace_back("history_window", "none");
    results.summary.emplace_back("The accident file holds no full year and was not used");
    return;
  }
  const std::string window = fmt::format("{}-{}", history.window->first, history.window->last);
  results.notes.emplace_back("history_window", window);
  results.notes.emplace_back("history_states", fmt::format("{}", fmt::join(history.states, ",")));
  results.summary.push_back(fmt::format("History {} for {}: {} counted, {} not matched", window,
                                        counted(history.crossings_covered, "crossing"),
                                        counted(history.counted, "accident"), history.unmatched));
}

void add_crossing_results(CrossingSet set, Results& results) {
  const Totals totals = totals_of(set.crossings);
  results.summary.push_back(
      fmt::format("{}: {:.4g} accidents, {:.3g} fatal accidents and {:.3g} derailments a year",
                  counted(set.crossings.size(), "crossing"), totals.accidents, totals.fatal_accidents,
                  totals.derailments));
  if (set.merged_nodes > 0) {
    results.summary.push_back(
        fmt::format("{} joined to another at the same road", counted(set.merged_nodes, "crossing node")));
  }
  if (totals.unranked > 0)
    results.summary.push_back(
        fmt::format("{} scored but not ranked", counted(totals.unranked, "private crossing")));
  if (set.history) describe_history(*set.history, results);
  describe_forecast(set, results);
  describe_total(set, results);
  if (totals.on_passenger_lines > 0) {
    results.summary.push_back(
        fmt::format("{} with passenger trains, where derailments still come from a freight model",
                    counted(totals.on_passenger_lines, "crossing")));
  }
  results.notes.emplace_back("crossing_derailment_model", "Chadwick et al. 2014, fitted to freight trains");
  for (const auto& [fields, count] : totals.by_assumed) {
    for (const std::string& name : fields.names()) results.assumed["crossings"][name] += count;
  }
  const LocalFit fit = std::exchange(set.local_fit, {});
  ForecastSummary forecast = std::exchange(set.forecast, {});
  results.tables.push_back(crossings_table(std::move(set)));
  add_local_fit(fit, results);
  add_forecast_tables(std::move(forecast), results);
}

}  // namespace railrisk
