#include "railrisk/report/pages/figures.h"

#include "railrisk/report/charts/strip_chart.h"
#include "railrisk/report/pages/draw_map.h"

namespace railrisk {

std::optional<Picture> figure_of(const DocBlock& block) {
  constexpr int width = 780;
  if (const auto* chart = std::get_if<Chart>(&block)) return chart_picture(*chart, width);
  if (const auto* map = std::get_if<DocMap>(&block)) return map_picture(*map, width, light_theme());
  if (const auto* strip = std::get_if<DocStrip>(&block))
    return strip_picture(strip->profile, {.title = strip->title}, {width, 290});
  return std::nullopt;
}

QColor cell_tint(ChartColour colour) {
  const QColor full = light_theme().colour(colour);
  const auto paler = [](int channel) { return 255 - (255 - channel) * 42 / 100; };
  return {paler(full.red()), paler(full.green()), paler(full.blue())};
}

}  // namespace railrisk
