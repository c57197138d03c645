#pragma once

#include <QPainter>

#include "railrisk/report/charts/frame.h"

namespace railrisk {

/// Draws the chart with its background, title, legend and caption. The painter's state is kept.
Frame draw_chart(QPainter& painter, const QRectF& area, const Chart& chart, const ChartTheme& theme);

/// The height at which the chart looks well and loses no text.
double chart_height(const Chart& chart, double width, const ChartTheme& theme);

}  // namespace railrisk
