#include "railrisk/report/charts/hatching.h"

#include <cmath>

#include "railrisk/report/charts/clipping.h"
#include "railrisk/report/charts/theme.h"

namespace railrisk {

void draw_hatching(QPainter& painter, const QRectF& box, const QColor& colour, double gap) {
  painter.fillRect(box, with_alpha(colour, 0.14));
  painter.setPen(QPen(colour, gap / 7, Qt::SolidLine, Qt::FlatCap));
  // The lines lie on one grid, so that they run on from box to box.
  for (auto i = std::lround(std::floor((box.left() - box.height()) / gap)); i * gap < box.right(); ++i) {
    const QPolygonF line = QPolygonF()
                           << QPointF(i * gap, box.bottom()) << QPointF(i * gap + box.height(), box.top());
    for (const QPolygonF& part : clip_line(line, box)) painter.drawPolyline(part);
  }
}

}  // namespace railrisk
