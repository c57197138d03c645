#pragma once

#include "railrisk/report/charts/frame.h"
#include "railrisk/report/charts/series_look.h"

namespace railrisk {

/// Writes each point's label where it covers no other label and no other point; else leaves it out.
void draw_point_labels(QPainter& painter, const Frame& frame, const Chart& chart,
                       const std::vector<SeriesLook>& looks, const ChartTheme& theme);

}  // namespace railrisk
