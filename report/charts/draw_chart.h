#pragma once

// Draws charts, and strip charts of a route, with a QPainter.
// Guarantees: the panel, the chart files and the report all draw with this code.
// Does not handle: choosing what a chart shows, which its job does, or widgets (plugin/widgets).

#include <QPainter>

#include "railrisk/report/charts/frame.h"

namespace railrisk {

/// Draws the chart with its background, title, legend and caption. The painter's state is kept.
Frame draw_chart(QPainter& painter, const QRectF& area, const Chart& chart, const ChartTheme& theme);

/// The height at which the chart looks well and loses no text.
double chart_height(const Chart& chart, double width, const ChartTheme& theme);

}  // namespace railrisk
