#include "railrisk/report/charts/point_labels.h"

#include <algorithm>
#include <cmath>

#include "railrisk/report/charts/lettering.h"
#include "railrisk/report/charts/series.h"

namespace railrisk {

namespace {

constexpr std::size_t most_tried = 500;
constexpr double clearance = 5;

struct Anchor {
  QPointF at;
  const std::string* label = nullptr;
  bool at_tip = false;   ///< The label belongs past the end of a bar or whisker, and nowhere else.
  bool on_line = false;  ///< A line would strike through a label beside it.
};

QPointF anchor_of(const ChartPoint& point, SeriesKind kind, const SeriesLook& look, const Frame& frame) {
  if (kind == SeriesKind::RuleAtX) return frame.at(point.x, frame.y.max);
  if (kind == SeriesKind::RuleAtY) return frame.at(frame.x.max, point.y);
  if (kind != SeriesKind::Bars && kind != SeriesKind::Boxes) return frame.at(point.x + look.shift, point.y);
  const double base = kind == SeriesKind::Bars ? 0 : point.upper_quartile.value_or(point.y);
  return frame.at(point.x + look.shift, std::max({point.y, base, point.high.value_or(point.y)}));
}

std::vector<QRectF> places_for(const Anchor& anchor, QSizeF size, bool horizontal) {
  const auto towards = [&](double right, double down) {
    QRectF box({}, size);
    box.moveCenter(anchor.at + QPointF(right * (size.width() / 2 + clearance),
                                       down * (size.height() / 2 + clearance - 2)));
    return box;
  };
  if (anchor.at_tip) {
    // Outliers may lie just past a whisker.
    std::vector<QRectF> places{horizontal ? towards(1, 0) : towards(0, -1)};
    while (places.size() < 12)
      places.push_back(places.back().translated(horizontal ? QPointF(5, 0) : QPointF(0, -5)));
    return places;
  }
  if (anchor.on_line)
    return {towards(1, -1), towards(0, -1), towards(-1, 1), towards(0, 1), towards(-1, -1), towards(1, 1)};
  return {towards(1, 0),  towards(0, -1),  towards(-1, 0), towards(0, 1),
          towards(1, -1), towards(-1, -1), towards(1, 1),  towards(-1, 1)};
}

}  // namespace

void draw_point_labels(QPainter& painter, const Frame& frame, const Chart& chart,
                       const std::vector<SeriesLook>& looks, const ChartTheme& theme) {
  std::vector<Anchor> anchors;
  std::vector<QRectF> taken;
  const bool has_line = std::ranges::any_of(chart.series, [](const ChartSeries& series) {
    return series.colour != ChartColour::Neutral &&
           (series.kind == SeriesKind::Polyline || series.kind == SeriesKind::Step);
  });
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const SeriesKind kind = chart.series[i].kind;
    const bool at_tip = kind == SeriesKind::Bars || kind == SeriesKind::Boxes;
    for (const ChartPoint& point : chart.series[i].points) {
      if (!is_drawable(point, kind)) continue;
      const QPointF at = anchor_of(point, kind, looks[i], frame);
      if (!frame.plot.adjusted(-1, -1, 1, 1).contains(at)) continue;
      if (has_marks(kind) && !at_tip) taken.emplace_back(at - QPointF(2.5, 2.5), QSizeF(5, 5));
      if (!point.label.empty() && anchors.size() < most_tried)
        anchors.push_back({at, &point.label, at_tip, has_line && kind == SeriesKind::Points});
    }
  }
  const Lettering letters(theme.font, theme.text);
  const QRectF bounds = frame.plot.adjusted(0, -letters.height() / 2, letters.height() / 2, 0);
  for (const Anchor& anchor : anchors) {
    const QString text = letters.elided(plain_text(*anchor.label), frame.plot.width() / 2);
    for (const QRectF& box :
         places_for(anchor, {letters.width(text) + 2, letters.height()}, frame.horizontal)) {
      const auto meets = [&](const QRectF& other) { return other.intersects(box); };
      if (!bounds.contains(box) || std::ranges::any_of(taken, meets)) continue;
      letters.write(painter, box.center(), text, 0.5);
      taken.push_back(box);
      break;
    }
  }
}

}  // namespace railrisk
