#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "railrisk/base/text.h"
#include "railrisk/jobs/rates/rate_study.h"
#include "railrisk/models/rates/quadrature.h"

namespace railrisk {

namespace {

constexpr std::size_t most_rows = 50;
constexpr std::size_t most_points = 1000;

class RateCharts {
 public:
  explicit RateCharts(const RateStudy& study)
      : study_(study), fit_(*study.fit), percent_(fmt::format("{:g} %", 100 * study.options.interval)) {}

  Chart intervals() const {
    Chart chart{.name = "rate_intervals",
                .title = "Rates and their credible intervals",
                .y = rate_axis(),
                .horizontal = true};
    const std::vector<std::size_t> shown =
        highest(most_rows, [&](std::size_t i) { return fit_.estimates[i].rate; });
    chart.caption = fmt::format(
        "Posterior means with {} intervals{}. Units whose intervals overlap much are not in a sure order.",
        percent_, of_all(shown, "highest rates"));
    ChartSeries series{.kind = SeriesKind::Intervals, .label = "Rate"};
    // Without events, an interval can reach down by hundreds of decades.
    const double floor = fit_.estimates[shown.back()].rate / 100;
    bool cut = false;
    for (const std::size_t i : shown) {
      const RateEstimate& estimate = fit_.estimates[i];
      cut = cut || estimate.low < floor;
      series.points.push_back({.x = next_row(chart, i),
                               .y = estimate.rate,
                               .low = std::max(estimate.low, floor),
                               .high = estimate.high});
    }
    if (cut) chart.caption += fmt::format(" Intervals are cut off at {:.2g}.", floor);
    chart.series = {pooled_rule(), std::move(series)};
    return chart;
  }

  Chart shrinkage() const {
    const std::vector<std::size_t> shown =
        highest(most_points, [&](std::size_t i) { return fit_.model.unit(i).count; });
    Chart chart{.name = "rate_shrinkage",
                .title = "Raw and estimated rates",
                .caption = fmt::format("The less exposure a unit has, the further its rate is drawn from the "
                                       "raw one towards the others'{}. A raw rate of 0 is not drawn.",
                                       of_all(shown, "highest counts")),
                .x = {.label = fmt::format("Exposure ({})", join(study_.units.factors, " × ")),
                      .scale = AxisScale::Log},
                .y = rate_axis()};
    ChartSeries raw{.kind = SeriesKind::Points, .label = "Raw rate", .colour = ChartColour::Neutral};
    ChartSeries estimated{.kind = SeriesKind::Points, .label = "Estimated rate"};
    ChartSeries links{.colour = ChartColour::Neutral};
    for (const std::size_t i : shown) {
      const auto [count, exposure] = fit_.model.unit(i);
      const double rate = fit_.estimates[i].rate;
      estimated.points.push_back(
          {.x = exposure, .y = rate, .label = shown.size() <= most_rows ? name(i) : ""});
      if (count == 0) continue;
      raw.points.push_back({exposure, count / exposure});
      links.points.insert(links.points.end(),
                          {raw.points.back(), {exposure, rate}, {exposure, std::nan("")}});
    }
    chart.series = {pooled_rule(), std::move(links), std::move(raw), std::move(estimated)};
    return chart;
  }

  Chart predictions() const {
    const std::vector<std::size_t> shown =
        highest(most_rows, [&](std::size_t i) { return fit_.model.unit(i).count; });
    Chart chart{
        .name = "rate_predictions",
        .title = "Predicted and observed counts",
        .caption = fmt::format("Counts in another period with the same exposure, with {} intervals{}.",
                               percent_, of_all(shown, "highest counts")),
        .y = {.label = "Count", .min = 0},
        .horizontal = true};
    ChartSeries predicted{.kind = SeriesKind::Intervals, .label = "Predicted"};
    ChartSeries observed{.kind = SeriesKind::Points, .label = "Observed"};
    for (const std::size_t i : shown) {
      const CountPrediction& counts = fit_.estimates[i].predicted;
      predicted.points.push_back(
          {.x = next_row(chart, i), .y = counts.mean, .low = counts.low, .high = counts.high});
      observed.points.push_back({predicted.points.back().x, static_cast<double>(fit_.model.unit(i).count)});
    }
    chart.series = {std::move(predicted), std::move(observed)};
    return chart;
  }

  /// As the paper's Figure 8, for the unit with the highest count and the one that fits least.
  std::vector<Chart> distributions() const {
    const std::size_t most = highest(1, [&](std::size_t i) { return fit_.model.unit(i).count; }).front();
    const std::size_t oddest =
        highest(1, [&](std::size_t i) {
          const CountPrediction& counts = fit_.estimates[i].predicted;
          return counts.sd > 0 ? std::abs(fit_.model.unit(i).count - counts.mean) / counts.sd : 0;
        }).front();
    std::vector<Chart> charts{distribution(most, "rate_counts_highest", "has the highest count")};
    if (oddest != most)
      charts.push_back(distribution(oddest, "rate_counts_least_fit",
                                    "is furthest from its prediction, in standard deviations"));
    return charts;
  }

  Chart trace(const SampledParameter& parameter, const char* key, const char* symbol) const {
    const std::size_t length = parameter.draws.size() / study_.options.chains;
    const std::size_t stride = (length + 499) / 500;
    Chart chart{.name = fmt::format("rate_trace_{}", key),
                .title = fmt::format("Trace of {}", symbol),
                .caption = fmt::format(
                    "One draw in {}. Acceptance rate {:.2f}, R-hat {:.3f}, effective sample size {:.0f}.",
                    stride, parameter.acceptance, parameter.check.r_hat, parameter.check.effective_size),
                .x = {.label = "Draw"},
                .y = {.label = symbol}};
    for (int chain = 0; chain < study_.options.chains; ++chain) {
      ChartSeries& series =
          chart.series.emplace_back(ChartSeries{.label = fmt::format("Chain {}", chain + 1)});
      for (std::size_t i = 0; i < length; i += stride)
        series.points.push_back({static_cast<double>(i + 1), parameter.draws[chain * length + i]});
    }
    return chart;
  }

  Chart pairings() const {
    Chart chart{
        .name = "rate_pairings",
        .title = "The pairings by leave-one-out score",
        .caption =
            "Whiskers are two standard errors. A pairing whose whisker reaches 0 may be as good as the best.",
        .y = {.label = "Log score, less that of the best"},
        .horizontal = true};
    std::vector<const PairingFit*> ranked;
    ranked.reserve(study_.pairings.size());
    for (const PairingFit& pairing : study_.pairings) ranked.push_back(&pairing);
    std::ranges::stable_sort(ranked, {}, &PairingFit::rank);
    ChartSeries series{.kind = SeriesKind::Intervals};
    for (const PairingFit* fit : ranked) {
      const double y = -*fit->behind_best;
      const double margin = 2 * *fit->behind_best_error;
      series.points.push_back(
          {.x = static_cast<double>(series.points.size()), .y = y, .low = y - margin, .high = y + margin});
      chart.x.categories.push_back(
          fmt::format("{}: {} × {}", fit->pairing.name, fit->pairing.traffic, fit->pairing.turnouts));
    }
    chart.series = {{.kind = SeriesKind::RuleAtY, .points = {{0, 0}}, .colour = ChartColour::Neutral},
                    std::move(series)};
    return chart;
  }

 private:
  const std::string& name(std::size_t i) const { return *study_.units.all[fit_.units[i]].name; }

  static ChartAxis rate_axis() {
    return {.label = "Events for each unit of exposure", .scale = AxisScale::Log};
  }

  ChartSeries pooled_rule() const {
    return {.kind = SeriesKind::RuleAtY,
            .label = "Pooled rate",
            .points = {{0, fit_.model.pooled_rate()}},
            .colour = ChartColour::Neutral};
  }

  double next_row(Chart& chart, std::size_t i) const {
    chart.x.categories.push_back(name(i));
    return static_cast<double>(chart.x.categories.size() - 1);
  }

  std::vector<std::size_t> highest(std::size_t most, const std::function<double(std::size_t)>& key) const {
    std::vector<std::size_t> order(fit_.units.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), key);
    order.resize(std::min(most, order.size()));
    return order;
  }

  std::string of_all(const std::vector<std::size_t>& shown, std::string_view what) const {
    return shown.size() == fit_.units.size()
               ? ""
               : fmt::format("; of {} units, the {} with the {}", fit_.units.size(), shown.size(), what);
  }

  Chart distribution(std::size_t i, const char* key, const char* reason) const {
    const CountChances counts = predict_counts(fit_.model, fit_.grid, i);
    const int observed = fit_.model.unit(i).count;
    const int from = std::min(counts.quantile(0.0005), observed);
    const int to = std::max(counts.quantile(0.9995), observed + 1);
    ChartSeries bars{.kind = SeriesKind::Bars, .label = "Predicted"};
    for (int count = from; count <= to; count += 1 + (to - from) / 150)
      bars.points.push_back({static_cast<double>(count), counts.of(count)});
    return {.name = key,
            .title = fmt::format("Predicted counts: {}", name(i)),
            .caption = fmt::format(
                "The chance of each count in another period with the same exposure. This unit {}.", reason),
            .x = {.label = "Count"},
            .y = {.label = "Chance", .min = 0},
            .series = {std::move(bars),
                       {.kind = SeriesKind::RuleAtX,
                        .label = "Observed",
                        .points = {{static_cast<double>(observed), 0}}}}};
  }

  const RateStudy& study_;
  const RateFit& fit_;
  std::string percent_;
};

}  // namespace

std::vector<Chart> rate_charts(const RateStudy& study) {
  if (!study.fit) return {};
  const RateCharts maker(study);
  std::vector<Chart> charts{maker.intervals(), maker.shrinkage(), maker.predictions()};
  std::ranges::move(maker.distributions(), std::back_inserter(charts));
  if (!study.pairings.empty() && study.pairings.front().rank) charts.push_back(maker.pairings());
  if (study.fit->log_alpha) {
    charts.push_back(maker.trace(*study.fit->log_alpha, "log_alpha", "log α"));
    charts.push_back(maker.trace(*study.fit->log_mu, "log_mu", "log μ"));
  }
  return charts;
}

}  // namespace railrisk
