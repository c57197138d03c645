#pragma once

#include <QPainter>

namespace railrisk {

/// Fills a box with the pattern that means unknown. It is made of lines, which SVG and PDF keep as they are.
void draw_hatching(QPainter& painter, const QRectF& box, const QColor& colour, double gap = 7);

}  // namespace railrisk
