#include "railrisk/report/charts/draw_chart.h"

#include <QPicture>
#include <algorithm>
#include <cmath>

#include "railrisk/report/charts/legend.h"
#include "railrisk/report/charts/point_labels.h"
#include "railrisk/report/charts/series.h"

namespace railrisk {

namespace {

constexpr double border = 8;
constexpr double least_plot_lines = 9;

struct Extents {
  Extent x;
  Extent y;
  bool has_tip_labels = false;
  bool x_has_marks = false;
  std::size_t off_scale = 0;  ///< Points that a log axis has no place for.
};

void add_point(Extents& all, const Chart& chart, SeriesKind kind, const ChartPoint& point, double reach) {
  const bool uses_x = kind != SeriesKind::RuleAtY;
  const bool uses_y = kind != SeriesKind::RuleAtX && kind != SeriesKind::Band;
  if (uses_x) all.x.add(point.x);
  if (reach > 0 && chart.x.scale == AxisScale::Linear) {
    const bool whole = all.x.whole;
    all.x.add(point.x - reach);
    all.x.add(point.x + reach);
    all.x.whole = whole;
  }
  if (uses_y) all.y.add(point.y);
  for (const auto& value : {point.low, point.high, point.lower_quartile, point.upper_quartile}) {
    if (value) all.y.add(*value);
  }
  // A bar's length means something only from zero.
  if (kind == SeriesKind::Bars && (chart.y.scale == AxisScale::Linear || point.y > 0)) all.y.add(0);
  all.x_has_marks = all.x_has_marks || has_marks(kind);
  all.has_tip_labels = all.has_tip_labels || (reach > 0 && !point.label.empty());
  if ((uses_x && chart.x.scale == AxisScale::Log && chart.x.categories.empty() && point.x <= 0) ||
      (uses_y && chart.y.scale == AxisScale::Log && point.y <= 0)) {
    ++all.off_scale;
  }
}

Extents extents_of(const Chart& chart, const std::vector<SeriesLook>& looks) {
  Extents all;
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const ChartSeries& series = chart.series[i];
    for (const ChartPoint& point : series.points) {
      if (!is_drawable(point, series.kind)) continue;
      add_point(all, chart, series.kind, point, std::abs(looks[i].shift) + looks[i].width / 2);
    }
  }
  return all;
}

Frame frame_for(const Chart& chart, const Extents& extents, bool horizontal) {
  ChartAxis y = chart.y;
  y.categories.clear();
  const double y_margin = extents.has_tip_labels ? (horizontal ? 0.2 : 0.12) : 0.05;
  return {.x = fit_scale(chart.x, extents.x, extents.x_has_marks ? 0.04 : 0),
          .y = fit_scale(y, extents.y, y_margin),
          .horizontal = horizontal};
}

std::vector<LegendEntry> legend_of(const Chart& chart, const std::vector<SeriesLook>& looks) {
  std::vector<LegendEntry> entries;
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const SeriesKind kind = chart.series[i].kind;
    LegendEntry entry{plain_text(chart.series[i].label), Swatch::Stroke, looks[i].pen};
    if (!is_dashed(kind)) entry.pen.setWidthF(2);
    if (has_marks(kind) || kind == SeriesKind::Band) entry.swatch = Swatch::Block;
    if (kind == SeriesKind::Points || kind == SeriesKind::Intervals) entry.swatch = Swatch::Dot;
    if (kind == SeriesKind::Band) entry.pen.setColor(with_alpha(entry.pen.color(), band_opacity));
    if (!entry.label.isEmpty()) entries.push_back(entry);
  }
  return entries;
}

/// Draws what stands above and below the axes, and returns the room between. Where the area is low, the
/// caption gives way first, then the legend.
QRectF draw_surround(QPainter& painter, const QRectF& area, const Chart& chart,
                     const std::vector<SeriesLook>& looks, const Extents& extents, const ChartTheme& theme) {
  const Lettering letters(theme.font, theme.text);
  const Lettering quiet(theme.font, theme.muted);
  QRectF room = area.adjusted(border, border, -border, -border);
  const auto spare_lines = [&] {
    return static_cast<int>(room.height() / letters.height() - least_plot_lines);
  };
  Lettering(heading_font(theme.font), theme.text)
      .take_top(painter, room, plain_text(chart.title), std::clamp(spare_lines(), 1, 3));
  take_legend(painter, room, legend_of(chart, looks), letters, std::clamp(spare_lines(), 1, 8));
  if (extents.off_scale > 0) {
    const QString note =
        ChartWords::tr("Values of zero or less (%1) are drawn on the edge of the log scale.");
    quiet.take_bottom(painter, room, note.arg(extents.off_scale), 2);
  }
  quiet.take_bottom(painter, room, plain_text(chart.caption), spare_lines());
  return room;
}

}  // namespace

Frame draw_chart(QPainter& painter, const QRectF& area, const Chart& chart, const ChartTheme& theme) {
  const std::vector<SeriesLook> looks = looks_of(chart, theme);
  const Extents extents = extents_of(chart, looks);
  Frame frame = frame_for(chart, extents, lies_on_side(chart, area.width(), theme));

  painter.save();
  painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
  painter.fillRect(area, theme.background);
  const QRectF room = draw_surround(painter, area, chart, looks, extents, theme);
  if (extents.x.empty() && extents.y.empty()) {
    Lettering(theme.font, theme.muted).write(painter, room.center(), ChartWords::tr("No data"), 0.5);
  } else {
    draw_frame(painter, room, chart, theme, frame);
    for (std::size_t i = 0; i < looks.size(); ++i)
      draw_series(painter, frame, chart.series[i], looks[i], theme);
    draw_point_labels(painter, frame, chart, looks, theme);
  }
  painter.restore();
  return frame;
}

double chart_height(const Chart& chart, double width, const ChartTheme& theme) {
  const std::vector<SeriesLook> looks = looks_of(chart, theme);
  QPicture unseen;
  QPainter painter(&unseen);
  const QRectF tall(0, 0, width, 10000);
  const double surround =
      tall.height() - draw_surround(painter, tall, chart, looks, extents_of(chart, looks), theme).height();

  const double line = Lettering(theme.font, theme.text).height();
  if (chart.x.categories.empty() || !lies_on_side(chart, width, theme)) {
    return std::ceil(surround + std::clamp(width * 0.52, 17 * line, 28 * line));
  }
  const auto beside = std::ranges::count_if(looks, [](const SeriesLook& look) { return look.shift != 0; });
  const double rows = std::min(static_cast<double>(chart.x.categories.size()), 150.0);
  const double row = line * std::max(rows > 15 ? 1.3 : 2.2, 0.9 * static_cast<double>(beside));
  return std::ceil(surround + std::max(rows * row + 6 * line, (least_plot_lines + 2) * line));
}

}  // namespace railrisk
