#pragma once

#include <QPolygonF>
#include <QRectF>
#include <vector>

// Shapes are clipped before they are drawn, because Qt's SVG writer ignores a clip before version 6.7.

namespace railrisk {

/// The parts of a line that lie in the box. A vertex that is NaN breaks the line.
std::vector<QPolygonF> clip_line(const QPolygonF& line, const QRectF& box);

QPolygonF clip_area(QPolygonF area, const QRectF& box);

/// Of the vertices that follow one another within one pixel along x (or y), keeps the first, the last and
/// the two extremes, so that no peak is lost.
QPolygonF thinned(const QPolygonF& line, bool along_y);

}  // namespace railrisk
