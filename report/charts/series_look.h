#pragma once

#include <QPen>
#include <vector>

#include "railrisk/report/charts/theme.h"

namespace railrisk {

/// How a series is drawn, given the others of its chart.
struct SeriesLook {
  QPen pen;
  double shift = 0;  ///< Along x, to stand beside other series at the same x.
  double width = 0;  ///< Of a bar or box, along x.
};

bool is_dashed(SeriesKind kind);
/// Whether each point is a mark of its own, and not a vertex.
bool has_marks(SeriesKind kind);

/// One for each series.
std::vector<SeriesLook> looks_of(const Chart& chart, const ChartTheme& theme);

}  // namespace railrisk
