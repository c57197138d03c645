#include "railrisk/report/charts/clipping.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace railrisk {

namespace {

/// One side of a box.
struct Edge {
  QPointF inward;
  double offset = 0;

  double depth(QPointF point) const { return QPointF::dotProduct(point, inward) - offset; }
  QPointF crossing(QPointF a, QPointF b) const { return a + (b - a) * (depth(a) / (depth(a) - depth(b))); }
};

std::array<Edge, 4> edges_of(const QRectF& given) {
  const QRectF box = given.adjusted(-0.01, -0.01, 0.01, 0.01);
  return {{{{1, 0}, box.left()}, {{-1, 0}, -box.right()}, {{0, 1}, box.top()}, {{0, -1}, -box.bottom()}}};
}

bool clip_piece(QPointF& a, QPointF& b, const std::array<Edge, 4>& edges) {
  if (std::isnan(a.x() + a.y() + b.x() + b.y())) return false;
  for (const Edge& edge : edges) {
    const bool a_out = edge.depth(a) < 0;
    const bool b_out = edge.depth(b) < 0;
    if (a_out && b_out) return false;
    if (a_out || b_out) (a_out ? a : b) = edge.crossing(a, b);
  }
  return true;
}

}  // namespace

std::vector<QPolygonF> clip_line(const QPolygonF& line, const QRectF& box) {
  const std::array<Edge, 4> edges = edges_of(box);
  std::vector<QPolygonF> parts;
  for (int i = 1; i < line.size(); ++i) {
    QPointF a = line[i - 1];
    QPointF b = line[i];
    if (!clip_piece(a, b, edges)) continue;
    if (parts.empty() || parts.back().back() != a) parts.emplace_back().append(a);
    parts.back().append(b);
  }
  return parts;
}

QPolygonF clip_area(QPolygonF area, const QRectF& box) {
  for (const Edge& edge : edges_of(box)) {
    QPolygonF kept;
    for (int i = 0; i < area.size(); ++i) {
      const QPointF a = area[i];
      const QPointF b = area[(i + 1) % area.size()];
      if (edge.depth(a) >= 0) kept.append(a);
      if ((edge.depth(a) < 0) != (edge.depth(b) < 0)) kept.append(edge.crossing(a, b));
    }
    area = kept;
  }
  return area;
}

QPolygonF thinned(const QPolygonF& line, bool along_y) {
  const auto column = [&](QPointF point) { return std::floor(along_y ? point.y() : point.x()); };
  const auto lower = [&](QPointF a, QPointF b) { return along_y ? a.x() < b.x() : a.y() < b.y(); };
  QPolygonF kept;
  for (auto first = line.begin(); first != line.end();) {
    const auto end =
        std::find_if(first + 1, line.end(), [&](QPointF p) { return column(p) != column(*first); });
    const auto extremes = std::minmax_element(first, end, lower);
    std::array chosen{first, extremes.first, extremes.second, end - 1};
    std::sort(chosen.begin(), chosen.end());
    std::for_each(chosen.begin(), std::unique(chosen.begin(), chosen.end()),
                  [&](auto at) { kept.append(*at); });
    first = end;
  }
  return kept;
}

}  // namespace railrisk
