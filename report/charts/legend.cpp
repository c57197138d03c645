#include "railrisk/report/charts/legend.h"

#include "railrisk/report/charts/hatching.h"

namespace railrisk {

namespace {

constexpr double swatch_gap = 5;
constexpr double entry_gap = 12;

double swatch_width(const LegendEntry& entry) { return entry.swatch == Swatch::Stroke ? 22 : 10; }

void draw_swatch(QPainter& painter, QPointF left, const LegendEntry& entry) {
  const QRectF box(left.x(), left.y() - 5, swatch_width(entry), 10);
  if (entry.swatch == Swatch::Hatched) return draw_hatching(painter, box, entry.pen.color(), 5);
  if (entry.under.style() != Qt::NoPen) {
    painter.setPen(entry.under);
    painter.drawLine(left, left + QPointF(box.width(), 0));
  }
  painter.setPen(entry.swatch == Swatch::Stroke ? entry.pen : QPen(Qt::NoPen));
  painter.setBrush(entry.pen.color());
  if (entry.swatch == Swatch::Stroke) painter.drawLine(left, left + QPointF(box.width(), 0));
  if (entry.swatch == Swatch::Dot) painter.drawEllipse(box.center(), 4, 4);
  if (entry.swatch == Swatch::Block) painter.drawRect(box);
}

}  // namespace

void take_legend(QPainter& painter, QRectF& room, const std::vector<LegendEntry>& entries,
                 const Lettering& letters, int most_rows) {
  if (entries.empty() || most_rows < 1) return;
  const double row_height = letters.height() + 2;
  QPointF at(room.left(), room.top() + row_height / 2);
  int row = 1;
  const auto rest = [&](std::size_t from) { return ChartWords::tr("+%1 more").arg(entries.size() - from); };
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const double indent = swatch_width(entries[i]) + swatch_gap;
    const QString label = letters.elided(entries[i].label, room.width() - indent);
    const double width = indent + letters.width(label);
    if (at.x() + width > room.right() && at.x() > room.left() && row < most_rows) {
      at = {room.left(), at.y() + row_height};
      ++row;
    }
    const bool may_cut = row == most_rows && i + 1 < entries.size();
    if (at.x() + width + (may_cut ? entry_gap + letters.width(rest(i + 1)) : 0) > room.right() + 0.5) {
      letters.write(painter, at, rest(i));
      break;
    }
    draw_swatch(painter, at, entries[i]);
    letters.write(painter, at + QPointF(indent, 0), label);
    at.rx() += width + entry_gap;
  }
  room.setTop(room.top() + row * row_height + 4);
}

}  // namespace railrisk
