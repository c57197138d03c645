#pragma once

#include "railrisk/report/charts/frame.h"
#include "railrisk/report/charts/series_look.h"

namespace railrisk {

inline constexpr double band_opacity = 0.22;

/// Whether the point has the values that a series of this kind needs.
bool is_drawable(const ChartPoint& point, SeriesKind kind);

/// Draws what lies in the frame, without labels. Marks that would cover one another are drawn once.
void draw_series(QPainter& painter, const Frame& frame, const ChartSeries& series, const SeriesLook& look,
                 const ChartTheme& theme);

}  // namespace railrisk
