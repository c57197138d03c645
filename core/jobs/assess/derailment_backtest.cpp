#include "railrisk/jobs/assess/derailment_backtest.h"

#include <fmt/format.h>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/assess/derailment_pool.h"

namespace railrisk {

namespace {

struct ForecastRow : RankingSkill {
  std::string_view model;
  std::string fitted_years;
  std::string judged_years;
  double predicted = 0;
  double recorded = 0;
};

Layout<ForecastRow> forecast_layout() {
  Layout<ForecastRow> layout("derailment_backtest", Shape::None,
                             "How well the record's earlier years forecast the derailments of its last ones, "
                             "on main lines and sidings.");
  layout
      .add("model", "Forecast",
           "length (the same on every kilometre), traffic (the starting figures) or pooled (fitted to the "
           "record).",
           &ForecastRow::model)
      .add("fitted_years", "Fitted to", "The years that the forecast could see.", &ForecastRow::fitted_years)
      .add("judged_years", "Judged by", "The years that it could not.", &ForecastRow::judged_years)
      .add("predicted", "Derailments forecast", "Those that would have coordinates, in the judged years.",
           &ForecastRow::predicted)
      .add("recorded", "Derailments recorded", "Those placed on the tracks in the judged years.",
           &ForecastRow::recorded)
      .add("auc", "AUC",
           "The chance that a derailment's place scores above a random kilometre. 0.5 is no skill.",
           &ForecastRow::auc)
      .add("in_top_tenth", "Share in the worst tenth",
           "Of the recorded derailments, in the tenth of the length that scores highest.",
           &ForecastRow::in_top_tenth);
  return layout;
}

std::string span_text(YearSpan years) {
  return years.first == years.last ? std::to_string(years.first)
                                   : fmt::format("{}-{}", years.first, years.last);
}

ChartSeries found_against_length(std::vector<RankedExposure> places, std::string label) {
  std::ranges::stable_sort(places, std::greater(),
                           [](const RankedExposure& place) { return static_cast<float>(place.score); });
  RankedExposure all;
  for (const RankedExposure& place : places)
    all = {0, all.exposure + place.exposure, all.events + place.events};
  ChartSeries series{.label = std::move(label), .points = {{0, 0}}};
  ChartPoint reached;
  for (std::size_t i = 0; i < places.size(); ++i) {
    reached.x += 100 * places[i].exposure / all.exposure;
    reached.y += 100 * places[i].events / all.events;
    const bool last = i + 1 == places.size();
    const bool tied = !last && static_cast<float>(places[i + 1].score) == static_cast<float>(places[i].score);
    if (last || (!tied && reached.x >= series.points.back().x + 1)) series.points.push_back(reached);
  }
  return series;
}

}  // namespace

LayerSpec derailment_backtest_layer() { return forecast_layout().spec(); }

Results backtest_derailments(const Assessment& assessment, const DerailmentRecord& record,
                             const std::vector<Vec3>& line_ends, JobContext& context) {
  const int years = static_cast<int>(record.share_of_year.size());
  if (years < 2) return {.summary = {"The record has one year, so the derailment forecast has no back-test"}};
  const int first_judged = std::prev(record.share_of_year.end(), std::max(1, years * 2 / 5))->first;
  const YearSpan fitted{record.span.first, first_judged - 1};
  const YearSpan judged{first_judged, record.span.last};
  const DerailmentPool pool = pool_derailments(assessment, record, line_ends, fitted, false, context);
  if (pool.cells.empty())
    return {.summary = {fmt::format(
                "The record of {} gives nothing to fit on these tracks, so the forecast has no back-test",
                span_text(fitted))}};

  const std::vector<Segment>& segments = assessment.segments.all;
  std::vector<int> later(segments.size());
  for (const RecordedAccident& accident : record.accidents) {
    if (accident.segment && judged.has(accident.year)) ++later[*accident.segment];
  }
  const double judged_years = record.years_in(judged) * record.located_shares(judged, false).at(std::nullopt);
  std::vector<RankedExposure> by_traffic;
  std::vector<RankedExposure> by_pool;
  ForecastRow length{{}, "length", span_text(fitted), span_text(judged)};
  ForecastRow traffic = length;
  ForecastRow pooled = length;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const std::optional<std::uint32_t> cell = pool.cell_of_segment[i];
    if (!cell) continue;
    const double length_m = segments[i].length_m();
    const double starting = segments[i].running.starting_derailments;
    const double forecast = starting * pool.fit.cells[*cell].mean;
    by_traffic.push_back({starting / length_m, length_m, static_cast<double>(later[i])});
    by_pool.push_back({forecast / length_m, length_m, static_cast<double>(later[i])});
    traffic.predicted += starting * judged_years;
    pooled.predicted += forecast * judged_years;
    length.recorded += later[i];
  }
  if (length.recorded == 0)
    return {
        .summary = {fmt::format("No derailment of {} lies on these tracks, so the forecast has no back-test",
                                span_text(judged))}};
  length.predicted = pool.fit.overall.seen * judged_years /
                     (record.years_in(fitted) * record.located_shares(fitted, false).at(std::nullopt));
  traffic = {ranking_skill(by_traffic), "traffic",         length.fitted_years,
             length.judged_years,       traffic.predicted, length.recorded};
  pooled = {ranking_skill(by_pool), "pooled",         length.fitted_years,
            length.judged_years,    pooled.predicted, length.recorded};

  constexpr double enough_to_judge = 30;
  Results results;
  results.summary.push_back(fmt::format(
      "Back-test, {} on {}: {:.1f} derailments forecast and {:.0f} recorded; the worst tenth of the length "
      "held {:.0f} % of them; AUC {:.2f}, where 0.5 is no skill{}",
      length.fitted_years, length.judged_years, pooled.predicted, pooled.recorded, 100 * pooled.in_top_tenth,
      pooled.auc, pooled.recorded < enough_to_judge ? ". With so few, this is largely chance" : ""));
  results.charts.push_back(
      {.name = "derailment_backtest",
       .title = "Derailments found, from the worst kilometre down",
       .caption = fmt::format("Ranked with the record of {}, and judged by the {:.0f} derailments of {}.",
                              length.fitted_years, length.recorded, length.judged_years),
       .x = {.label = "Share of the length (%)", .min = 0, .max = 100},
       .y = {.label = "Share of later derailments (%)", .min = 0, .max = 100},
       .series = {{SeriesKind::Reference, "Length alone", {{0, 0}, {100, 100}}, ChartColour::Neutral},
                  found_against_length(std::move(by_pool), "Fitted to the record"),
                  found_against_length(std::move(by_traffic), "Traffic and track alone")}});
  results.tables.push_back(forecast_layout().bind({length, traffic, pooled}));
  return results;
}

}  // namespace railrisk
