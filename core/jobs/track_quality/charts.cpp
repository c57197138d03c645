#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "railrisk/jobs/track_quality/study.h"

namespace railrisk {

namespace {

constexpr double line_break = std::numeric_limits<double>::quiet_NaN();

Chart alignment_chart(const AlignedRuns& aligned) {
  constexpr std::size_t most_points = 100;
  Chart chart{.name = "run_alignment",
              .title = fmt::format("Shift of the later runs against {}", aligned.runs.front().name),
              .caption = "Dots are matched peaks, thinned out on a long run. Lines are the fits.",
              .x = {.label = "Chainage (km)"},
              .y = {.label = "Shift (m)"}};
  for (std::size_t run = 1; run < aligned.runs.size(); ++run) {
    const RunAlignment& alignment = aligned.alignments[run - 1];
    ChartSeries line{SeriesKind::Polyline, aligned.runs[run].name};
    for (const ShiftFit& fit : alignment.fits) {
      for (const double m : {fit.range.from_m, fit.range.to_m})
        line.points.push_back({m / 1000, fit.shift_at(m)});
      line.points.push_back({fit.range.to_m / 1000, line_break});
    }
    ChartSeries dots{.kind = SeriesKind::Points, .colour = ChartColour::Previous};
    for (std::size_t i = 0; i < alignment.matches.size(); i += alignment.matches.size() / most_points + 1) {
      dots.points.push_back({alignment.matches[i].reference_m / 1000, alignment.matches[i].shift_m});
    }
    chart.series.insert(chart.series.end(), {line, dots});
  }
  return chart;
}

Chart profile_chart(const QualityStudy& study) {
  Chart chart{.name = "level_sd_along_line",
              .title = "Level standard deviation along the line",
              .caption = "The earliest and the latest run, in all sections, used or not.",
              .x = {.label = "Chainage (km)"},
              .y = {.label = "Standard deviation (mm)", .min = 0}};
  const std::vector<Recording>& runs = study.survey.aligned.runs;
  for (const std::size_t run : {std::size_t{0}, runs.size() - 1}) {
    ChartSeries line{SeriesKind::Polyline, runs[run].name};
    bool any = false;
    for (const QualitySection& section : study.sections) {
      const auto sd =
          section.by_run[run] ? value_of(section.by_run[run]->values, QualityIndex::LevelSd) : std::nullopt;
      for (const double m : {section.range.from_m, section.range.to_m})
        line.points.push_back({m / 1000, sd.value_or(line_break)});
      any = any || sd;
    }
    if (any) chart.series.push_back(std::move(line));
  }
  return chart;
}

Chart empty_box_plot(const ClassComparison& comparison, double significance) {
  const auto [field, words] = quality_index_names[comparison.index];
  const bool rate = comparison.basis == "per_mgt";
  return {.name = fmt::format("{}_{}", field, comparison.basis),
          .title = comparison.run ? fmt::format("{} in {}", words, *comparison.run)
                                  : fmt::format("{}: change{}", words, rate ? " per MGT" : ""),
          .caption = fmt::format("Classes of one characteristic that share a letter do not differ at the "
                                 "{:g} % level (Tukey). Whiskers reach 1.5 box lengths at most.",
                                 100 * significance),
          .y = {.label = rate             ? "Change (mm per MGT)"
                         : comparison.run ? fmt::format("{} (mm)", words)
                                          : "Change (mm)"},
          .horizontal = true};
}

void add_boxes(Chart& chart, const ClassComparison& comparison) {
  std::string factor = comparison.factor == "track_type" ? "track type" : comparison.factor;
  factor[0] = static_cast<char>(factor[0] - 'a' + 'A');
  ChartSeries boxes{SeriesKind::Boxes, factor};
  if (const auto& test = comparison.anova.test)
    boxes.label += test->p < 0.001 ? ", p < 0.001" : fmt::format(", p = {:.3f}", test->p);
  ChartSeries outliers{.kind = SeriesKind::Points, .colour = ChartColour::Previous};
  for (std::size_t i = 0; i < comparison.classes.size(); ++i) {
    const AnovaGroup& group = comparison.anova.groups[i];
    const auto place = static_cast<double>(chart.x.categories.size());
    // In the name, because a label beside the box gives way to outliers.
    const std::string letters = group.letters.empty() ? "" : ": " + group.letters;
    chart.x.categories.push_back(
        fmt::format("{} {} (n = {}){}", factor, comparison.classes[i], group.count, letters));
    boxes.points.push_back({place, group.box.median, group.box.low, group.box.high, group.box.lower_quartile,
                            group.box.upper_quartile});
    for (const double value : group.box.outliers) outliers.points.push_back({place, value});
  }
  chart.series.insert(chart.series.end(), {boxes, outliers});
}

}  // namespace

std::vector<Chart> track_quality_charts(const QualityStudy& study, double significance) {
  std::vector<Chart> charts{alignment_chart(study.survey.aligned)};
  if (Chart profile = profile_chart(study); !profile.series.empty()) charts.push_back(std::move(profile));
  for (const ClassComparison& comparison : study.comparisons) {
    if (comparison.run && comparison.run != study.survey.aligned.runs.back().name) continue;
    Chart plot = empty_box_plot(comparison, significance);
    if (charts.back().name != plot.name) charts.push_back(std::move(plot));
    add_boxes(charts.back(), comparison);
  }
  return charts;
}

}  // namespace railrisk
