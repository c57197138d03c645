// The functions of local_fit.h that present a calibration and a back-test.
#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/common/crossings/local_fit.h"

namespace railrisk {

namespace {

struct CalibrationRow : DeviceCalibration {
  std::string_view device;
};

Layout<CalibrationRow> calibration_layout() {
  using Row = CalibrationRow;
  Layout<Row> layout("calibration", Shape::None,
                     "With --calibrate: the constant of each kind of warning device.");
  layout.add("device", "Device", "passive, lights or gates.", &Row::device)
      .add("crossings", "Crossings", "The ranked crossings that the accident file covers.", &Row::crossings)
      .add("accidents", "Accidents", "At those crossings, in the years of the history.", &Row::accidents)
      .add("predicted_before", "Predicted before", "For the same years, with the constant before.",
           &Row::predicted_before)
      .add("constant_before", "Constant before", "The setting crossings.normalising.*.",
           &Row::constant_before)
      .add("constant", "Constant", "The one that this run used.", &Row::constant);
  return layout;
}

struct BacktestRow : PredictionTotals {
  std::string model;
  std::string group;
  double all_observed = 0;

  std::optional<double> if_any_observed(double value) const {
    return all_observed > 0 ? std::optional(value) : std::nullopt;
  }
  std::optional<double> ratio() const {
    return observed > 0 ? std::optional(predicted / observed) : std::nullopt;
  }
  std::optional<double> share() const {
    return all_observed > 0 ? std::optional(observed / all_observed) : std::nullopt;
  }
  std::optional<double> share_low() const {
    return group == "all" ? share() : if_any_observed(share_interval(observed, all_observed).low);
  }
  std::optional<double> share_high() const {
    return if_any_observed(share_interval(observed, all_observed).high);
  }
};

Layout<BacktestRow> backtest_layout() {
  using Row = BacktestRow;
  Layout<Row> layout("backtest", Shape::None,
                     "With --backtest: predictions from earlier years against the accidents of later ones.");
  layout
      .add("model", "Model",
           "'formula' alone, with the 'history' of the earlier years, also 'calibrated' to them, or the "
           "'local' model.",
           &Row::model)
      .add("subset", "Subset", "'all', a device, or 'tenth_1' (the highest predictions) to 'tenth_10'.",
           &Row::group)
      .add("crossings", "Crossings", "In the subset. One on the limit between two tenths is divided.",
           &Row::crossings)
      .add("predicted", "Predicted accidents", "In all the later years.", &Row::predicted)
      .add("observed", "Observed accidents", "In all the later years.", &Row::observed)
      .add("ratio", "Predicted / observed", "Null if none was observed.", &Row::ratio)
      .add("share", "Share of accidents", "The subset's share of all observed accidents.", &Row::share)
      .add("share_low", "Share, low", "The lower end of its 95 % interval.", &Row::share_low)
      .add("share_high", "Share, high", "The upper end of its 95 % interval.", &Row::share_high);
  return layout;
}

void add_calibration(const std::array<DeviceCalibration, 3>& fits, Results& results) {
  std::vector<CalibrationRow> rows;
  std::vector<std::string> changes;
  for (std::size_t i = 0; i < fits.size(); ++i) {
    rows.push_back({fits[i], device_names[i]});
    changes.push_back(
        fmt::format("{} {:.3f} to {:.3f}", device_names[i], fits[i].constant_before, fits[i].constant));
    results.notes.emplace_back(fmt::format("crossings.normalising.{}", device_names[i]),
                               fmt::format("{}", fits[i].constant));
  }
  results.summary.push_back(fmt::format("Constants calibrated to {:.0f} accidents: {}",
                                        fits[0].accidents + fits[1].accidents + fits[2].accidents,
                                        fmt::join(changes, ", ")));
  results.tables.push_back(calibration_layout().bind(std::move(rows)));
}

PredictionTotals tenth_of(const BacktestModel& model, int tenth) {
  return model.ranking.between((tenth - 1) / 10.0, tenth / 10.0);
}

std::string years_in_words(YearRange years) { return fmt::format("{}-{}", years.first, years.last); }

Chart capture_chart(const Backtest& test, double observed) {
  Chart chart{.name = "backtest_ranking",
              .title = "Later accidents at the highest-ranked crossings",
              .caption = fmt::format("Ranked with the accidents of {}, and judged by those of {}.",
                                     years_in_words(test.history), years_in_words(test.judged)),
              .x = {.label = "Crossings, highest prediction first (%)", .min = 0, .max = 100},
              .y = {.label = "Later accidents (%)", .min = 0, .max = 100},
              .series = {{SeriesKind::Reference, "chance", {{0, 0}, {100, 100}}, ChartColour::Neutral}}};
  for (const BacktestModel& model : test.models) {
    ChartSeries series{.label = model.name};
    for (int percent = 0; percent <= 100; ++percent) {
      series.points.push_back({static_cast<double>(percent),
                               100 * model.ranking.between(0, percent / 100.0).observed / observed});
    }
    chart.series.push_back(std::move(series));
  }
  return chart;
}

Chart tenths_chart(const Backtest& test) {
  Chart chart{.name = "backtest_tenths",
              .title = "Predicted against observed accidents",
              .caption = fmt::format(
                  "Each point is a tenth of the crossings, in {}. Above the line, too few were predicted.",
                  years_in_words(test.judged)),
              .x = {.label = "Predicted accidents"},
              .y = {.label = "Observed accidents"}};
  double most = 0;
  for (const BacktestModel& model : test.models) {
    ChartSeries series{.kind = SeriesKind::Points, .label = model.name};
    for (int tenth = 1; tenth <= 10; ++tenth) {
      const PredictionTotals totals = tenth_of(model, tenth);
      series.points.push_back({totals.predicted, totals.observed});
      most = std::max({most, totals.predicted, totals.observed});
    }
    chart.series.push_back(std::move(series));
  }
  chart.series.push_back({SeriesKind::Reference, "", {{0, 0}, {most, most}}, ChartColour::Neutral});
  return chart;
}

std::string model_in_words(const BacktestModel& model) {
  const PredictionTotals all = model.ranking.between(0, 1);
  std::string line = fmt::format("  {}: {:.1f} predicted", model.name, all.predicted);
  if (all.observed == 0) return line;
  const double top = tenth_of(model, 1).observed;
  const ShareInterval interval = share_interval(top, all.observed);
  return line + fmt::format(" ({:+.1f} %); the top tenth had {:.1f} % of the accidents ({:.0f} to {:.0f})",
                            100 * (all.predicted / all.observed - 1), 100 * top / all.observed,
                            100 * interval.low, 100 * interval.high);
}

void add_backtest(const Backtest& test, Results& results) {
  const PredictionTotals all = test.models[0].ranking.between(0, 1);
  results.notes.emplace_back("backtest_history", years_in_words(test.history));
  results.notes.emplace_back("backtest_judged", years_in_words(test.judged));
  results.summary.push_back(fmt::format("Back-test from {}: {:.0f} crossings had {:.0f} accidents in {}",
                                        years_in_words(test.history), all.crossings, all.observed,
                                        years_in_words(test.judged)));
  std::vector<BacktestRow> rows;
  for (const BacktestModel& model : test.models) {
    results.summary.push_back(model_in_words(model));
    const auto add = [&](std::string_view group, const PredictionTotals& totals) {
      rows.push_back({totals, model.name, std::string(group), all.observed});
    };
    add("all", model.ranking.between(0, 1));
    for (std::size_t i = 0; i < device_names.size(); ++i) add(device_names[i], model.by_device[i]);
    for (int tenth = 1; tenth <= 10; ++tenth) add(fmt::format("tenth_{}", tenth), tenth_of(model, tenth));
  }
  results.tables.push_back(backtest_layout().bind(std::move(rows)));
  if (all.observed == 0) return;
  results.charts.push_back(capture_chart(test, all.observed));
  results.charts.push_back(tenths_chart(test));
}

}  // namespace

std::vector<LayerSpec> local_fit_layers() { return {calibration_layout().spec(), backtest_layout().spec()}; }

void add_local_fit(const LocalFit& fit, Results& results) {
  if (fit.calibration) add_calibration(*fit.calibration, results);
  if (fit.backtest) add_backtest(*fit.backtest, results);
}

}  // namespace railrisk
