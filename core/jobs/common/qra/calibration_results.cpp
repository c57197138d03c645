// The functions of calibration.h that write a calibration to the results, and read it back.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/layout.h"
#include "railrisk/io/results/results_file.h"
#include "railrisk/jobs/common/qra/calibration.h"

namespace railrisk {

namespace {

double total_of(const ReferenceRate& rate, double ReferenceYear::*member) {
  double total = 0;
  for (const ReferenceYear& year : rate.record) total += year.*member;
  return total;
}

std::optional<std::string_view> unless_empty(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional<std::string_view>(text);
}

Layout<ReferenceRate> rates_layout() {
  using R = const ReferenceRate&;
  Layout<ReferenceRate> layout("reference_rates", Shape::None, "The trends fitted to the input reference.");
  layout.add("hazard", "Hazard", "As in the input.", &ReferenceRate::hazard)
      .add("cause", "Cause", "Null for the hazard as a whole.", [](R r) { return unless_empty(r.cause); })
      .add("method", "Method", "poisson, least_squares or mean.",
           [](R r) -> std::string_view { return trend_fit_words().at(static_cast<std::size_t>(r.method)); })
      .add("events", "Events", "In all years.", [](R r) { return total_of(r, &ReferenceYear::events); })
      .add("exposure", "Exposure", "In all years.", [](R r) { return total_of(r, &ReferenceYear::exposure); })
      .add("base_year", "First year", "The trend is a * exp(b * (year - base_year)).",
           [](R r) { return std::lround(r.trend.base_year); })
      .add("a", "a", "The trend's rate in the first year.", [](R r) { return r.trend.a; })
      .add("b", "b (a year)", "Below 0 for a falling rate.", [](R r) { return r.trend.b; })
      .add("b_error", "Standard error of b",
           "A b within twice this of 0 may be chance. Null without a trend.",
           [](R r) { return r.trend.b_error > 0 ? std::optional(r.trend.b_error) : std::nullopt; })
      .add("year", "Year used", "At which the trend is read.", [](R r) { return std::lround(r.year); })
      .add("rate", "Rate", "Events for each unit of exposure in that year.", &ReferenceRate::rate);
  return layout;
}

Layout<ImpactFactor> factors_layout() {
  using F = const ImpactFactor&;
  Layout<ImpactFactor> layout("impact_factors", Shape::None, "The input factors, as it was applied.");
  layout.add("barrier", "Barrier", "As in the input.", [](F f) { return unless_empty(f.barrier); })
      .add("site_id", "Site", "Null for every site.", [](F f) { return unless_empty(f.site); })
      .add("hazard", "Hazard", "Null for every hazard.", [](F f) { return unless_empty(f.hazard); })
      .add("acts_on", "Acts on", "frequency or severity.",
           [](F f) { return std::string_view(f.on == ImpactOn::Frequency ? "frequency" : "severity"); })
      .add("cause", "Cause", "Null for all, or for severity.",
           [](F f) { return f.on == ImpactOn::Frequency ? unless_empty(f.target) : std::nullopt; })
      .add("scenario", "Scenario", "Null for all, or for frequency.",
           [](F f) { return f.on == ImpactOn::Severity ? unless_empty(f.target) : std::nullopt; })
      .add("factor", "Factor", "Below 1 where the local railway is the safer.", &ImpactFactor::factor);
  return layout;
}

Chart trends_chart(const std::vector<ReferenceRate>& rates) {
  Chart chart{.name = "reference_trends",
              .title = "Rates on the reference network",
              .caption = "Points are the recorded years, and lines the fitted trends.",
              .x = {.label = "Year"},
              .y = {.label = "Events for each unit of exposure", .min = 0}};
  const auto first_of = [](const ReferenceRate& rate) {
    return std::lround(std::min(rate.record.front().year, rate.year));
  };
  const auto last_of = [](const ReferenceRate& rate) {
    return std::lround(std::max(rate.record.back().year, rate.year));
  };
  const long first = first_of(std::ranges::min(rates, {}, first_of));
  const long last = last_of(std::ranges::max(rates, {}, last_of));
  // On an axis of numbers the year 2020 would read 2,020.
  for (long year = first; year <= last; ++year) chart.x.categories.push_back(std::to_string(year));
  for (const ReferenceRate& rate : rates) {
    ChartSeries trend{.label = rate.cause.empty() ? rate.hazard : rate.cause};
    for (long year = first_of(rate); year <= last_of(rate); ++year)
      trend.points.push_back(
          {.x = static_cast<double>(year - first), .y = rate.trend.at(static_cast<double>(year))});
    ChartSeries seen{.kind = SeriesKind::Points, .colour = ChartColour::Previous};
    for (const ReferenceYear& year : rate.record)
      seen.points.push_back({.x = year.year - static_cast<double>(first), .y = year.events / year.exposure});
    chart.series.push_back(std::move(trend));
    chart.series.push_back(std::move(seen));
  }
  return chart;
}

}  // namespace

LayerSpec reference_rates_layer() { return rates_layout().spec(); }
LayerSpec impact_factors_layer() { return factors_layout().spec(); }

void describe_calibration(const Calibration& calibration, Results& results) {
  if (!calibration.rates.empty()) {
    results.tables.push_back(rates_layout().bind(calibration.rates));
    results.charts.push_back(trends_chart(calibration.rates));
  }
  if (!calibration.factors.empty())
    results.tables.push_back(factors_layout().bind(calibration.factors.all()));
}

Calibration stored_calibration(const ResultsFile& file, std::string_view job) {
  Calibration calibration;
  if (const auto name = file.layer_of(job, "reference_rates")) {
    const StoredLayer rates = file.read(*name);
    for (std::size_t row = 0; row < rates.size(); ++row) {
      calibration.rates.push_back({.hazard = rates.text("hazard", row),
                                   .cause = rates.text("cause", row),
                                   .trend = {.a = rates.number("rate", row).value_or(0)}});
    }
  }
  if (const auto name = file.layer_of(job, "impact_factors")) {
    const StoredLayer factors = file.read(*name);
    for (std::size_t row = 0; row < factors.size(); ++row) {
      calibration.factors.add(
          {.site = factors.text("site_id", row),
           .hazard = factors.text("hazard", row),
           .target = factors.text("cause", row) + factors.text("scenario", row),
           .on = factors.text("acts_on", row) == "severity" ? ImpactOn::Severity : ImpactOn::Frequency,
           .factor = factors.number("factor", row).value_or(1)});
    }
  }
  return calibration;
}

}  // namespace railrisk
