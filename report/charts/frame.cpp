#include "railrisk/report/charts/frame.h"

#include <algorithm>
#include <cmath>

#include "railrisk/report/charts/lettering.h"

namespace railrisk {

namespace {

constexpr double tick_length = 4;
constexpr double label_gap = 7;
constexpr int most_name_lines = 3;

using Names = std::vector<std::string>;

/// An axis's ticks, with their labels broken into lines.
struct Marks {
  std::vector<Tick> ticks;
  std::vector<QStringList> lines;
  bool has_grid = true;
};

/// Every name if each has `need` pixels, else every second, third and so on.
Marks category_marks(const Names& names, const Scale& scale, double need) {
  const double slot = std::max(scale.length(), 1.0) / static_cast<double>(names.size());
  const auto stride = static_cast<std::size_t>(std::max(1.0, std::ceil(need / slot)));
  Marks marks{.has_grid = false};
  for (std::size_t i = 0; i < names.size(); i += stride) {
    marks.ticks.push_back({static_cast<double>(i), plain_text(names[i])});
  }
  return marks;
}

double widest_word(const Names& names, const Lettering& letters) {
  double most = 0;
  for (const std::string& name : names) {
    most = std::max(most, letters.widest(plain_text(name).split(QLatin1Char(' '))));
  }
  return most;
}

double spacing_of(const Marks& marks, const Scale& scale) {
  return marks.ticks.size() < 2 ? scale.length()
                                : std::abs(scale.pixel(marks.ticks[1].value) - scale.pixel(0));
}

Marks side_marks(const Names& names, const Scale& scale, const Lettering& letters, double widest) {
  const auto room_for = [&](const QString& /*label*/) { return letters.height() * (scale.log ? 1.4 : 2); };
  Marks marks =
      names.empty() ? Marks{ticks_for(scale, room_for)} : category_marks(names, scale, letters.height());
  const int lines =
      std::clamp(static_cast<int>(spacing_of(marks, scale) / letters.height()), 1, most_name_lines);
  for (const Tick& tick : marks.ticks) {
    marks.lines.push_back(names.empty() ? QStringList(tick.label)
                                        : letters.wrapped(tick.label, widest, lines));
  }
  return marks;
}

Marks bottom_marks(const Names& names, const Scale& scale, const Lettering& letters) {
  const auto room_for = [&](const QString& label) { return letters.width(label) + 1.6 * letters.height(); };
  const double need = std::min(widest_word(names, letters) + label_gap, scale.length() / 3);
  Marks marks = names.empty() ? Marks{ticks_for(scale, room_for)} : category_marks(names, scale, need);
  const double room = spacing_of(marks, scale) - label_gap + 0.01;
  for (const Tick& tick : marks.ticks) {
    marks.lines.push_back(names.empty() ? QStringList(tick.label)
                                        : letters.wrapped(tick.label, room, most_name_lines));
  }
  return marks;
}

double width_of(const Marks& marks, const Lettering& letters) {
  double most = 0;
  for (const QStringList& lines : marks.lines) most = std::max(most, letters.widest(lines));
  return most;
}

double height_of(const QStringList& lines, const Lettering& letters) {
  return static_cast<double>(lines.size()) * letters.height();
}

double height_of(const Marks& marks, const Lettering& letters) {
  double most = letters.height();
  for (const QStringList& lines : marks.lines) most = std::max(most, height_of(lines, letters));
  return most;
}

/// On a pixel's centre, where a thin line is sharp.
double sharp(double pixel) { return std::floor(pixel) + 0.5; }

void draw_side(QPainter& painter, const Marks& marks, const Scale& scale, const QRectF& plot,
               const ChartTheme& theme) {
  const Lettering letters(theme.font, theme.text);
  for (std::size_t i = 0; i < marks.ticks.size(); ++i) {
    const double y = sharp(scale.pixel(marks.ticks[i].value));
    const bool major = !marks.ticks[i].label.isEmpty();
    painter.setPen(QPen(theme.grid, 1));
    if (major && marks.has_grid) painter.drawLine(QLineF(plot.left(), y, plot.right(), y));
    painter.setPen(QPen(theme.muted, 1));
    painter.drawLine(QLineF(plot.left() - (major ? tick_length : 2), y, plot.left() - 0.5, y));
    letters.write_lines(painter, {plot.left() - label_gap, y - height_of(marks.lines[i], letters) / 2},
                        marks.lines[i], 1);
  }
}

void draw_bottom(QPainter& painter, const Marks& marks, const Scale& scale, const QRectF& plot, double axis_y,
                 const QRectF& room, const ChartTheme& theme) {
  const Lettering letters(theme.font, theme.text);
  for (std::size_t i = 0; i < marks.ticks.size(); ++i) {
    const double x = sharp(scale.pixel(marks.ticks[i].value));
    const bool major = !marks.ticks[i].label.isEmpty();
    painter.setPen(QPen(theme.grid, 1));
    if (major && marks.has_grid) painter.drawLine(QLineF(x, plot.top(), x, plot.bottom()));
    painter.setPen(QPen(theme.muted, 1));
    painter.drawLine(QLineF(x, axis_y, x, axis_y + (major ? tick_length : 2)));
    const double half = letters.widest(marks.lines[i]) / 2;
    const double centre = std::max(room.left() + half, std::min(x, room.right() + tick_length - half));
    letters.write_lines(painter, {centre, axis_y + tick_length + 1}, marks.lines[i], 0.5);
  }
}

}  // namespace

bool lies_on_side(const Chart& chart, double width, const ChartTheme& theme) {
  constexpr std::size_t most_rows = 60;
  const Names& names = chart.x.categories;
  if (chart.horizontal || names.empty() || names.size() > most_rows) return chart.horizontal;
  const Lettering letters(theme.font, theme.text);
  const double room = (width - 7 * letters.height()) / static_cast<double>(names.size()) - label_gap;
  return std::ranges::any_of(names, [&](const std::string& name) {
    const QString text = plain_text(name);
    bool is_number = false;  // A reader can fill in the numbers that are left out, but not the names.
    text.toInt(&is_number);
    return !is_number && letters.wrapped(text, room, most_name_lines).join(QLatin1Char(' ')) != text;
  });
}

void draw_frame(QPainter& painter, QRectF room, const Chart& chart, const ChartTheme& theme, Frame& frame,
                double lanes) {
  const Lettering letters(theme.font, theme.text);
  const Lettering quiet(theme.font, theme.muted);
  const bool turned = frame.horizontal;
  Scale& side = turned ? frame.x : frame.y;
  Scale& bottom = turned ? frame.y : frame.x;
  const Names none;
  const Names& side_names = turned ? chart.x.categories : none;
  const Names& bottom_names = turned ? none : chart.x.categories;

  quiet.take_top(painter, room, plain_text((turned ? chart.x : chart.y).label), 2);
  quiet.take_bottom(painter, room, plain_text((turned ? chart.y : chart.x).label), 2, 0.5);

  QRectF& plot = frame.plot;
  plot = room.adjusted(0, letters.height() / 2, -letters.height() / 2, 0);
  plot.setRight(std::floor(plot.right()));
  Marks on_side;
  Marks on_bottom;
  // Each axis's labels take room from the other, so they are settled in turn.
  for (int pass = 0; pass < 3; ++pass) {
    const double below = lanes + tick_length + 1 + height_of(on_bottom, letters);
    plot.setBottom(std::max(plot.top() + 1, std::floor(room.bottom() - below)));
    side.start_px = turned ? plot.top() : plot.bottom();
    side.end_px = turned ? plot.bottom() : plot.top();
    on_side = side_marks(side_names, side, letters, room.width() * 0.42);
    plot.setLeft(std::min(plot.right() - 1, std::ceil(room.left() + width_of(on_side, letters) + label_gap)));
    bottom.start_px = plot.left();
    bottom.end_px = plot.right();
    on_bottom = bottom_marks(bottom_names, bottom, letters);
  }

  const double axis_y = sharp(plot.bottom() + lanes);
  draw_side(painter, on_side, side, plot, theme);
  draw_bottom(painter, on_bottom, bottom, plot, axis_y, room, theme);
  painter.setPen(QPen(theme.muted, 1));
  painter.drawLine(QLineF(plot.left() - 0.5, plot.top(), plot.left() - 0.5, plot.bottom()));
  painter.drawLine(QLineF(plot.left() - 0.5, axis_y, plot.right(), axis_y));
}

}  // namespace railrisk
