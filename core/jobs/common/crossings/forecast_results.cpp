// The functions of forecast.h that make tables and the summary.
#include <fmt/format.h>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

namespace {

Layout<AccidentFactor> accident_factors_layout() {
  using Group = AccidentFactor;
  Layout<Group> layout("accident_factors", Shape::None,
                       "With the local model: how each group of crossings differs from similar crossings.");
  layout.add("level", "Grouping", "railway, state, line, county or stretch.", &Group::grouping)
      .add("name", "Group", "Its name, or the latitude and longitude of its middle.", &Group::name)
      .add("crossings", "Crossings", "Those of the group that have a history.", &Group::crossings)
      .add("seen", "Accidents seen", "In the years of the history.", &Group::seen)
      .add("expected", "Accidents expected",
           "In the same years, from the formula and the features, before any group's factor.",
           &Group::expected)
      .add("factor", "Factor", "It multiplies the forecast of each of the group's crossings.", &Group::factor)
      .add("suspect", "May not report", "It has under a quarter of the accidents expected, of at least ten.",
           &Group::suspect);
  return layout;
}

Layout<AccidentTerm> accident_terms_layout() {
  Layout<AccidentTerm> layout("accident_terms", Shape::None,
                              "With the local model: its coefficients and spreads. None of them is a cause.");
  layout
      .add("term", "Term", "A feature, the standard deviation of a grouping, or theta.", &AccidentTerm::name)
      .add("value", "Value", "A coefficient adds to the logarithm of the formula's rate.",
           &AccidentTerm::value)
      .add("standard_error", "Standard error", "Of a coefficient.", &AccidentTerm::standard_error);
  return layout;
}

}  // namespace

std::vector<LayerSpec> forecast_layers() {
  return {accident_factors_layout().spec(), accident_terms_layout().spec()};
}

void describe_forecast(const CrossingSet& set, Results& results) {
  const ForecastSummary& forecast = set.forecast;
  const bool local = forecast.fitted > 0;
  std::string model =
      fmt::format("Accident model: {}, {}", local ? "local" : "the USDOT formula", forecast.reason);
  if (local && forecast.fitted < set.crossings.size()) {
    model += fmt::format(". The USDOT formula stays for the {} without a complete history",
                         set.crossings.size() - forecast.fitted);
  }
  results.summary.push_back(std::move(model));
  results.notes.emplace_back("crossing_accident_model",
                             local ? "Negative-binomial regression on the record, starting from USDOT 1987"
                                   : "USDOT 1987, fitted to public crossings in the US");
  results.notes.emplace_back("crossing_model", local ? "local" : "usdot");
  results.notes.emplace_back("crossing_model_reason", forecast.reason);
}

void add_forecast_tables(ForecastSummary forecast, Results& results) {
  if (forecast.fitted == 0) return;
  results.tables.push_back(accident_factors_layout().bind(std::move(forecast.factors)));
  results.tables.push_back(accident_terms_layout().bind(std::move(forecast.terms)));
}

}  // namespace railrisk
