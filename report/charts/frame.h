#pragma once

#include <QPainter>

#include "railrisk/report/charts/scale.h"
#include "railrisk/report/charts/theme.h"

namespace railrisk {

/// The plot of a chart, and the way from values to its pixels.
struct Frame {
  QRectF plot;
  Scale x;
  Scale y;
  bool horizontal = false;  ///< x runs down the side.

  /// From a pixel along the x axis and one along the y axis.
  QPointF place(double x_px, double y_px) const {
    return horizontal ? QPointF(y_px, x_px) : QPointF(x_px, y_px);
  }
  QPointF at(double x_value, double y_value) const { return place(x.pixel(x_value), y.pixel(y_value)); }
};

/// Whether the chart asks to lie on its side, or its category names need that at this width.
bool lies_on_side(const Chart& chart, double width, const ChartTheme& theme);

/// Draws the grid, ticks and axis labels in `room`, and gives `frame`, whose ranges are set, its pixels.
/// `lanes` pixels stay free between the plot and the axis below it.
void draw_frame(QPainter& painter, QRectF room, const Chart& chart, const ChartTheme& theme, Frame& frame,
                double lanes = 0);

}  // namespace railrisk
