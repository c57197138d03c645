#include "railrisk/report/charts/series_look.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace railrisk {

namespace {

constexpr std::array dashes{Qt::DashLine, Qt::DashDotLine, Qt::DotLine};
constexpr std::size_t dense_line = 500;

bool takes_a_slot(const ChartSeries& series, const Chart& chart) {
  if (series.points.empty()) return false;
  if (series.kind == SeriesKind::Intervals) return !chart.x.categories.empty();
  return series.kind == SeriesKind::Bars || series.kind == SeriesKind::Boxes;
}

void share_slots(const Chart& chart, std::vector<SeriesLook>& looks) {
  std::vector<std::size_t> sharing;
  std::vector<double> places;
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    if (!takes_a_slot(chart.series[i], chart)) continue;
    sharing.push_back(i);
    for (const ChartPoint& point : chart.series[i].points) {
      if (std::isfinite(point.x)) places.push_back(point.x);
    }
  }
  std::ranges::sort(places);
  const bool meet = std::ranges::adjacent_find(places) != places.end();
  std::optional<double> slot;
  for (std::size_t i = 1; i < places.size() && chart.x.categories.empty(); ++i) {
    const double gap = places[i] - places[i - 1];
    if (gap > 0) slot = std::min(gap, slot.value_or(gap));
  }
  const double count = meet ? static_cast<double>(sharing.size()) : 1;
  const double width = slot.value_or(1) * 0.8 / count;
  for (std::size_t i = 0; i < sharing.size(); ++i) {
    looks[sharing[i]].width = width;
    looks[sharing[i]].shift = meet ? (static_cast<double>(i) - (count - 1) / 2) * width : 0;
  }
}

}  // namespace

bool is_dashed(SeriesKind kind) {
  return kind == SeriesKind::Reference || kind == SeriesKind::RuleAtX || kind == SeriesKind::RuleAtY;
}

bool has_marks(SeriesKind kind) {
  return kind == SeriesKind::Points || kind == SeriesKind::Intervals || kind == SeriesKind::Bars ||
         kind == SeriesKind::Boxes;
}

std::vector<SeriesLook> looks_of(const Chart& chart, const ChartTheme& theme) {
  std::vector<SeriesLook> looks;
  std::size_t colours = 0;
  std::size_t dashed = 0;
  for (const ChartSeries& series : chart.series) {
    QPen pen(theme.colour(series.colour), series.points.size() > dense_line ? 1 : 2, Qt::SolidLine,
             Qt::FlatCap, Qt::RoundJoin);
    if (is_dashed(series.kind)) {
      pen.setWidthF(1.5);
      pen.setStyle(dashes.at(dashed++ % dashes.size()));
    }
    // Grey lines are the crowd behind the few that have a colour.
    if (series.colour == ChartColour::Neutral && !is_dashed(series.kind) && !has_marks(series.kind) &&
        series.kind != SeriesKind::Band) {
      pen.setWidthF(1);
      pen.setColor(with_alpha(pen.color(), 0.6));
    }
    if (series.colour == ChartColour::Automatic && series.kind == SeriesKind::RuleAtX)
      pen.setColor(theme.text);
    if (series.colour == ChartColour::Previous && !looks.empty()) {
      pen.setColor(looks.back().pen.color());
    } else if (series.colour == ChartColour::Automatic && !is_dashed(series.kind)) {
      pen.setColor(theme.series_colour(colours++));
    }
    looks.push_back({pen});
  }
  share_slots(chart, looks);
  return looks;
}

}  // namespace railrisk
