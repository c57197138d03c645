// The functions of qra_results.h that make the F-N chart and the summary.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/jobs/common/qra/qra_results.h"
#include "railrisk/jobs/runner/append_results.h"

namespace railrisk {

namespace {

constexpr std::size_t most_named_curves = 6;
constexpr std::size_t most_curves = 100;

std::vector<const QraSite*> nearest_to_the_lines(const QraSites& all) {
  std::vector<const QraSite*> sites =
      highest_sites(all, [](const QraSite& site) { return site.indicators.fn_product; });
  std::erase_if(sites, [](const QraSite* site) { return site->indicators.fn_product <= 0; });
  sites.resize(std::min(sites.size(), most_curves));
  return sites;
}

/// From the chart's left edge, where the curve is level.
ChartSeries curve_series(const std::vector<FnPoint>& curve, double left) {
  ChartSeries series{.kind = SeriesKind::StepBefore, .points = {{.x = left, .y = curve.front().per_year}}};
  for (const FnPoint& point : curve) series.points.push_back({.x = point.fwi, .y = point.per_year});
  return series;
}

ChartSeries criterion_line(const ChartAxis& x, double limit, double slope, std::string label,
                           ChartColour colour) {
  ChartSeries line{.kind = SeriesKind::Reference, .label = std::move(label), .colour = colour};
  for (const double fwi : {x.min.value_or(1), x.max.value_or(1)})
    line.points.push_back({.x = fwi, .y = limit / std::pow(fwi, slope)});
  return line;
}

bool has_example_lines(const RiskCriteria& criteria) {
  const RiskCriteria example = risk_criteria(Settings(criteria_settings()));
  return criteria.fn_acceptable == example.fn_acceptable && criteria.fn_tolerable == example.fn_tolerable;
}

std::string verdicts_in_words(const QraSites& all) {
  std::array<double, 3> amounts{};
  double total = 0;
  for (const QraSite& site : all.sites) {
    amounts.at(static_cast<std::size_t>(site.indicators.verdict)) += site.basis.class_divisor;
    total += site.indicators.fwi_per_year;
  }
  const auto amount = [&](std::size_t verdict) {
    return all.cut_freely ? fmt::format("{:.1f} track-km", amounts.at(verdict))
                          : fmt::format("{:.0f}", amounts.at(verdict));
  };
  return fmt::format("{} {}{}, {:.3g} FWI a year: {} acceptable, {} tolerable, {} intolerable",
                     all.sites.size(), all.noun(), all.sites.size() == 1 ? "" : "s", total, amount(0),
                     amount(1), amount(2));
}

}  // namespace

std::vector<const QraSite*> highest_sites(const QraSites& all, double (*value)(const QraSite&)) {
  std::vector<const QraSite*> sites;
  sites.reserve(all.sites.size());
  for (const QraSite& site : all.sites) sites.push_back(&site);
  std::ranges::stable_sort(sites, std::greater(), [&](const QraSite* site) { return value(*site); });
  const auto alike = [&](const QraSite* a, const QraSite* b) { return value(*b) >= value(*a) * 0.99; };
  if (all.cut_freely) sites.erase(std::unique(sites.begin(), sites.end(), alike), sites.end());
  return sites;
}

Chart fn_chart(const QraSites& sites, const std::string& frequency_unit) {
  const std::vector<const QraSite*> shown = nearest_to_the_lines(sites);
  std::vector<std::vector<FnPoint>> curves;
  curves.reserve(shown.size());
  for (const QraSite* site : shown) curves.push_back(fn_curve(site->outcomes, site->basis.fn_divisor));
  double lowest = 1;
  double highest = 1;
  for (const std::vector<FnPoint>& curve : curves) {
    lowest = std::min(lowest, curve.front().fwi);
    highest = std::max(highest, curve.back().fwi);
  }
  const double left = std::pow(10, std::floor(std::log10(lowest)));
  Chart chart{
      .name = sites.type + "_fn_curve",
      .title = fmt::format("F-N curves of the {}s", sites.noun()),
      .caption = "How often accidents of N or more fatalities and weighted injuries (FWI) are expected.",
      .x = {.label = "Severity N (FWI)",
            .scale = AxisScale::Log,
            .min = left,
            .max = std::pow(10, std::floor(std::log10(highest)) + 1)},
      .y = {.label = fmt::format("Frequency of N or more ({})", frequency_unit), .scale = AxisScale::Log}};
  if (sites.sites.size() > most_curves && shown.size() == most_curves)
    chart.caption +=
        fmt::format(" Shown are the {} of {} with the highest F x N.", most_curves, sites.sites.size());
  if (sites.cut_freely && shown.size() < sites.sites.size())
    chart.caption += " Of sections whose highest F x N is within 1 %, one is shown.";
  if (has_example_lines(sites.criteria))
    chart.caption += " The criterion lines are example values, not a regulator's.";

  // The grey curves come first, so that the named ones are drawn over them.
  for (std::size_t i = most_named_curves; i < curves.size(); ++i) {
    ChartSeries& series = chart.series.emplace_back(curve_series(curves[i], left));
    series.colour = ChartColour::Neutral;
    if (i == most_named_curves) series.label = "Others";
  }
  for (std::size_t i = 0; i < std::min(curves.size(), most_named_curves); ++i)
    chart.series.emplace_back(curve_series(curves[i], left)).label = shown[i]->id;
  const RiskCriteria& c = sites.criteria;
  chart.series.push_back(
      criterion_line(chart.x, c.fn_tolerable, c.fn_slope, "Intolerable above", ChartColour::Intolerable));
  chart.series.push_back(
      criterion_line(chart.x, c.fn_acceptable, c.fn_slope, "Acceptable below", ChartColour::Acceptable));
  return chart;
}

void describe_qra(const QraSites& sites, Results& results, const std::string& frequency_unit) {
  results.summary.push_back(verdicts_in_words(sites));
  const auto without_individual = std::ranges::count_if(
      sites.sites, [](const QraSite& site) { return !site.indicators.individual_risk; });
  if (without_individual > 0) {
    results.summary.push_back(
        fmt::format("{} judged by the F-N curve alone: individual risk needs the number of people exposed",
                    without_individual));
  }
  if (has_example_lines(sites.criteria)) {
    results.summary.emplace_back(
        "The F-N criterion lines are our example values: set criteria.* to your regulator's");
    results.notes.emplace_back(sites.type + ".assumption.criteria",
                               "The F-N criterion lines are RailRisk's example values. The default limits of "
                               "individual risk are those of Marchetta (2023), and are not law.");
  }
  results.charts.push_back(fn_chart(sites, frequency_unit));
}

void append_qra_results(Results& results, QraResults qra) {
  if (!qra.sites.empty()) qra.results.tables.push_back(scenarios_table(qra.sites));
  append_results(results, std::move(qra.results));
}

}  // namespace railrisk
