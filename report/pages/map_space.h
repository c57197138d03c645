#pragma once

#include <QPainterPath>
#include <QPolygonF>
#include <optional>
#include <set>
#include <vector>

namespace railrisk {

/// Finds room on a map for labels: never over one another, and off the features where there is a choice.
class MapSpace {
 public:
  explicit MapSpace(const QRectF& frame) : frame_(frame) {}

  void add_feature(QPointF point);
  void add_feature(const QPolygonF& line);
  void reserve(const QRectF& box) { taken_.push_back(box); }

  /// These take the room that they find, and give its centre.
  std::optional<QPointF> take_one_of(const std::vector<QPointF>& centres, QSizeF size);
  std::optional<QPointF> take_near(QPointF point, QSizeF size);
  std::optional<QPointF> take_inside(const QPainterPath& area, QSizeF size);

 private:
  bool covers_feature(const QRectF& box) const;

  QRectF frame_;
  std::vector<QRectF> taken_;
  std::set<std::pair<long, long>> cells_with_features_;
};

}  // namespace railrisk
