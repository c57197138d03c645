#pragma once

#include <QPen>
#include <vector>

#include "railrisk/report/charts/lettering.h"

namespace railrisk {

enum class Swatch { Stroke, Dot, Block, Hatched };

struct LegendEntry {
  QString label;
  Swatch swatch = Swatch::Block;
  QPen pen;               ///< A line's pen; for the others, their colour.
  QPen under{Qt::NoPen};  ///< Drawn below a line.
};

/// Flows the entries along the top of `room`, which shrinks by them. Those past `most_rows` are counted.
void take_legend(QPainter& painter, QRectF& room, const std::vector<LegendEntry>& entries,
                 const Lettering& letters, int most_rows);

}  // namespace railrisk
