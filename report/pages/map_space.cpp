#include "railrisk/report/pages/map_space.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace railrisk {

namespace {

constexpr double cell_px = 5;

long cell_of(double pixel) { return std::lround(pixel / cell_px); }

QRectF box_about(QPointF centre, QSizeF size) {
  return {centre - QPointF(size.width(), size.height()) / 2, size};
}

}  // namespace

void MapSpace::add_feature(QPointF point) {
  cells_with_features_.emplace(cell_of(point.x()), cell_of(point.y()));
}

void MapSpace::add_feature(const QPolygonF& line) {
  for (int i = 1; i < line.size(); ++i) {
    const QLineF edge(line[i - 1], line[i]);
    const long steps = cell_of(edge.length()) + 1;
    for (long step = 0; step < steps; ++step)
      add_feature(edge.pointAt(static_cast<double>(step) / static_cast<double>(steps)));
  }
}

bool MapSpace::covers_feature(const QRectF& box) const {
  for (long x = cell_of(box.left()); x <= cell_of(box.right()); ++x) {
    const auto next = cells_with_features_.lower_bound({x, cell_of(box.top())});
    if (next != cells_with_features_.end() && *next <= std::pair(x, cell_of(box.bottom()))) return true;
  }
  return false;
}

std::optional<QPointF> MapSpace::take_one_of(const std::vector<QPointF>& centres, QSizeF size) {
  for (const bool may_cover : {false, true}) {
    for (const QPointF& centre : centres) {
      const QRectF box = box_about(centre, size);
      if (!frame_.contains(box) || (!may_cover && covers_feature(box))) continue;
      if (std::ranges::any_of(taken_, [&](const QRectF& other) { return other.intersects(box); })) continue;
      reserve(box);
      return centre;
    }
  }
  return std::nullopt;
}

std::optional<QPointF> MapSpace::take_near(QPointF point, QSizeF size) {
  constexpr int directions = 12;
  std::vector<QPointF> centres;
  for (const double reach : {22, 36, 50, 64, 78}) {
    for (int turn = 0; turn < directions; ++turn) {
      const double angle = 2 * std::numbers::pi * (turn * 5 % directions) / directions;
      centres.push_back(point + QPointF(std::sin(angle), -std::cos(angle)) * reach);
    }
  }
  return take_one_of(centres, size);
}

std::optional<QPointF> MapSpace::take_inside(const QPainterPath& area, QSizeF size) {
  constexpr int steps = 3;
  const QRectF bounds = area.boundingRect();
  std::vector<QPointF> centres;
  for (int across = -steps; across <= steps; ++across) {
    for (int down = -steps; down <= steps; ++down) {
      const QPointF centre =
          bounds.center() + QPointF(across * bounds.width(), down * bounds.height()) / (2 * steps + 2);
      const QRectF box = box_about(centre, size);
      if (area.contains(box.topLeft()) && area.contains(box.topRight()) && area.contains(box.bottomLeft()) &&
          area.contains(box.bottomRight()))
        centres.push_back(centre);
    }
  }
  std::ranges::stable_sort(centres, {},
                           [&](QPointF centre) { return QLineF(centre, bounds.center()).length(); });
  return take_one_of(centres, size);
}

}  // namespace railrisk
