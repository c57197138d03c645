#include "railrisk/report/charts/series.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "railrisk/report/charts/clipping.h"

namespace railrisk {

namespace {

constexpr double widest_bar_px = 64;

bool is_known(std::optional<double> value) { return value && !std::isnan(*value); }

class SeriesPainter {
 public:
  SeriesPainter(QPainter& painter, const Frame& frame, const ChartSeries& series, const SeriesLook& look,
                const ChartTheme& theme)
      : painter_(painter), frame_(frame), series_(series), look_(look), theme_(theme) {}

  void line() {
    QPolygonF run;
    const auto finish = [&] {
      if (run.size() == 1) dot(run.front(), look_.pen.color(), 3);
      stroke(thinned(run, frame_.horizontal), look_.pen);
      run.clear();
    };
    const ChartPoint* last = nullptr;
    for (const ChartPoint& point : series_.points) {
      if (!is_drawable(point, series_.kind)) {
        finish();
        continue;
      }
      if (!run.isEmpty() && series_.kind == SeriesKind::Step) run.append(frame_.at(point.x, last->y));
      if (!run.isEmpty() && series_.kind == SeriesKind::StepBefore) run.append(frame_.at(last->x, point.y));
      run.append(frame_.at(point.x, point.y));
      last = &point;
    }
    finish();
  }

  void rules() {
    const Scale& x = frame_.x;
    const Scale& y = frame_.y;
    for (const ChartPoint& point : series_.points) {
      if (!is_drawable(point, series_.kind)) continue;
      if (series_.kind == SeriesKind::RuleAtX) {
        stroke(frame_.at(point.x, y.min), frame_.at(point.x, y.max), look_.pen);
      } else {
        stroke(frame_.at(x.min, point.y), frame_.at(x.max, point.y), look_.pen);
      }
    }
  }

  void band() {
    QPolygonF upper;
    QPolygonF lower;
    const QColor colour = with_alpha(look_.pen.color(), band_opacity);
    const auto finish = [&] {
      if (upper.size() == 1)
        stroke(upper.front(), lower.front(), QPen(colour, 6, Qt::SolidLine, Qt::FlatCap));
      std::reverse(lower.begin(), lower.end());
      QPolygonF outline = thinned(upper, frame_.horizontal);
      outline += thinned(lower, frame_.horizontal);
      fill(clip_area(outline, frame_.plot), colour);
      upper.clear();
      lower.clear();
    };
    for (const ChartPoint& point : series_.points) {
      if (!is_drawable(point, series_.kind)) {
        finish();
        continue;
      }
      upper.append(frame_.at(point.x, point.high.value_or(0)));
      lower.append(frame_.at(point.x, point.low.value_or(0)));
    }
    finish();
  }

  void marks() {
    const std::size_t count = series_.points.size();
    const double radius = count > 2000 ? 1.5 : (count > 200 ? 2.5 : 3.5);
    const double cell = count > 2000 ? 2 : 0.5;
    std::set<std::array<long, 5>> drawn;
    for (const ChartPoint& point : series_.points) {
      if (!is_drawable(point, series_.kind) || !frame_.x.holds(point.x)) continue;
      const double x_px = frame_.x.pixel(point.x + look_.shift);
      const auto row = [&](std::optional<double> y) {
        return is_known(y) ? std::lround(frame_.y.pixel(y.value_or(0)) / cell) : 0;
      };
      const std::array key{std::lround(x_px / cell), row(point.y), row(point.low), row(point.high),
                           static_cast<long>(point.colour)};
      if (drawn.insert(key).second) mark(point, x_px, radius);
    }
  }

 private:
  void mark(const ChartPoint& point, double x_px, double radius) {
    const bool inherits = point.colour == ChartColour::Automatic || point.colour == ChartColour::Previous;
    const QColor colour = inherits ? look_.pen.color() : theme_.colour(point.colour);
    const double slot = std::abs(frame_.x.pixel(point.x + look_.shift + look_.width / 2) - x_px) * 2;
    const double half = std::clamp(slot * 0.94, 1.0, widest_bar_px) / 2;
    if (series_.kind == SeriesKind::Boxes) return box(point, x_px, half * 0.8, colour);
    if (series_.kind == SeriesKind::Bars) {
      fill(clip_area(block(x_px, half, 0, point.y), frame_.plot), colour);
      return whisker(x_px, point.low, point.high, std::min(half / 2, 4.0), QPen(theme_.text, 1));
    }
    if (series_.kind == SeriesKind::Intervals) {
      whisker(x_px, point.low, point.high, radius > 3 ? 3 : 0, QPen(colour, radius > 3 ? 1.4 : 0.8));
    }
    const QPointF centre = frame_.place(x_px, frame_.y.pixel(point.y));
    const bool off_scale = (frame_.x.log && point.x <= 0) || (frame_.y.log && point.y <= 0);
    dot(centre, colour, radius, off_scale);
  }

  void box(const ChartPoint& point, double x_px, double half, const QColor& colour) {
    const double lower = is_known(point.lower_quartile) ? point.lower_quartile.value_or(0) : point.y;
    const double upper = is_known(point.upper_quartile) ? point.upper_quartile.value_or(0) : point.y;
    const QPen pen(colour, 1.2, Qt::SolidLine, Qt::FlatCap);
    whisker(x_px, point.low, lower, half / 2, pen);
    whisker(x_px, upper, point.high, half / 2, pen);
    const QPolygonF outline = block(x_px, half, lower, upper);
    fill(clip_area(outline, frame_.plot), with_alpha(colour, 0.3));
    stroke(outline, pen);
    across(x_px, half, point.y, QPen(colour, 2.5, Qt::SolidLine, Qt::FlatCap));
  }

  void whisker(double x_px, std::optional<double> low, std::optional<double> high, double cap,
               const QPen& pen) {
    if (!low || !high) return;
    stroke(frame_.place(x_px, frame_.y.pixel(*low)), frame_.place(x_px, frame_.y.pixel(*high)), pen);
    for (const double end : {*low, *high}) {
      if (cap > 0 && (end > 0 || !frame_.y.log)) across(x_px, cap, end, pen);
    }
  }

  void across(double x_px, double half, double y, const QPen& pen) {
    stroke(frame_.place(x_px - half, frame_.y.pixel(y)), frame_.place(x_px + half, frame_.y.pixel(y)), pen);
  }

  QPolygonF block(double x_px, double half, double from, double to) const {
    return QRectF(frame_.place(x_px - half, frame_.y.pixel(from)),
                  frame_.place(x_px + half, frame_.y.pixel(to)));
  }

  void dot(QPointF centre, const QColor& colour, double radius, bool hollow = false) {
    if (!frame_.plot.adjusted(-0.5, -0.5, 0.5, 0.5).contains(centre)) return;
    painter_.setPen(hollow ? QPen(colour, 1.2) : QPen(Qt::NoPen));
    painter_.setBrush(hollow ? theme_.background : colour);
    painter_.drawEllipse(centre, radius, radius);
  }

  void fill(const QPolygonF& area, const QColor& colour) {
    if (area.size() < 3) return;
    painter_.setPen(Qt::NoPen);
    painter_.setBrush(colour);
    painter_.drawPolygon(area, Qt::WindingFill);
  }

  void stroke(QPointF from, QPointF to, const QPen& pen) { stroke(QPolygonF() << from << to, pen); }

  void stroke(const QPolygonF& line, const QPen& pen) {
    painter_.setPen(pen);
    painter_.setBrush(Qt::NoBrush);
    for (const QPolygonF& part : clip_line(line, frame_.plot)) {
      // The time that Qt takes for a jagged line grows with the square of its length.
      const auto size = static_cast<int>(part.size());
      const int piece = pen.style() == Qt::SolidLine ? 100 : size;
      for (int first = 0; first + 1 < size; first += piece) {
        painter_.drawPolyline(part.constData() + first, std::min(piece + 1, size - first));
      }
    }
  }

  QPainter& painter_;
  const Frame& frame_;
  const ChartSeries& series_;
  const SeriesLook& look_;
  const ChartTheme& theme_;
};

}  // namespace

bool is_drawable(const ChartPoint& point, SeriesKind kind) {
  if (kind == SeriesKind::RuleAtY) return std::isfinite(point.y);
  if (!std::isfinite(point.x)) return false;
  if (kind == SeriesKind::Band) return is_known(point.low) && is_known(point.high);
  return kind == SeriesKind::RuleAtX || std::isfinite(point.y);
}

void draw_series(QPainter& painter, const Frame& frame, const ChartSeries& series, const SeriesLook& look,
                 const ChartTheme& theme) {
  SeriesPainter draw(painter, frame, series, look, theme);
  if (has_marks(series.kind)) return draw.marks();
  if (series.kind == SeriesKind::Band) return draw.band();
  if (series.kind == SeriesKind::RuleAtX || series.kind == SeriesKind::RuleAtY) return draw.rules();
  draw.line();
}

}  // namespace railrisk
