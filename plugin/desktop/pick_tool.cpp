#include "railrisk/plugin/desktop/pick_tool.h"

#include <qgisinterface.h>
#include <qgsmapcanvas.h>
#include <qgsmapmouseevent.h>
#include <qgsmaptool.h>
#include <qgsvectorlayer.h>

#include <QApplication>
#include <QRubberBand>
#include <array>
#include <limits>

#include "railrisk/plugin/compat.h"
#include "railrisk/plugin/desktop/workspace.h"
#include "railrisk/plugin/qt_text.h"

namespace railrisk {

namespace {

class PickTool final : public QgsMapTool {
 public:
  PickTool(Workspace& workspace, std::function<void()> picked)
      : QgsMapTool(workspace.iface().mapCanvas()),
        workspace_(workspace),
        picked_(std::move(picked)),
        box_(new QRubberBand(QRubberBand::Rectangle, canvas())) {
    setCursor(Qt::CrossCursor);
  }
  ~PickTool() override { delete box_.data(); }

  void canvasPressEvent(QgsMapMouseEvent* event) override { pressed_ = event->pos(); }

  void canvasMoveEvent(QgsMapMouseEvent* event) override {
    if (!(event->buttons() & Qt::LeftButton) || !is_drag(event->pos())) return;
    box_->setGeometry(QRect(pressed_, event->pos()).normalized());
    box_->show();
  }

  void canvasReleaseEvent(QgsMapMouseEvent* event) override {
    box_->hide();
    if (event->button() != Qt::LeftButton) return;
    const bool adding = event->modifiers() & (Qt::ShiftModifier | Qt::ControlModifier);
    workspace_.attempt([&] {
      if (is_drag(event->pos())) {
        select_in(QRect(pressed_, event->pos()).normalized(), adding);
      } else if (const std::optional<ResultRow> row = row_at(event->pos()); !adding) {
        workspace_.choose(row);
      } else if (row) {
        toggle(*row);
      }
    });
    picked_();
  }

 private:
  bool is_drag(QPoint to) const {
    return (to - pressed_).manhattanLength() >= QApplication::startDragDistance();
  }

  /// Null if it is switched off.
  QgsVectorLayer* visible_layer(const std::string& name) const {
    QgsVectorLayer* layer = workspace_.map_layer(name);
    return canvas()->layers().contains(layer) ? layer : nullptr;
  }

  QgsFeatureIterator rows_in(QgsVectorLayer& layer, const QRect& pixels) {
    QgsRectangle box(toLayerCoordinates(&layer, pixels.topLeft()),
                     toLayerCoordinates(&layer, pixels.bottomRight()));
    for (const QPoint corner : {pixels.topRight(), pixels.bottomLeft()}) {  // The map may be rotated.
      const QgsPointXY point = toLayerCoordinates(&layer, corner);
      box.combineExtentWith(point.x(), point.y());
    }
    return layer.getFeatures(QgsFeatureRequest(box).setFlags(compat::exact_intersect).setNoAttributes());
  }

  /// Points lie on lines, so they come first.
  std::optional<ResultRow> row_at(QPoint at) {
    if (!workspace_.results()) return std::nullopt;
    for (const auto& [shape, reach] : {std::pair(Shape::Points, 6), std::pair(Shape::Lines, 10)}) {
      for (const StoredLayerInfo& info : workspace_.results()->layers()) {
        QgsVectorLayer* layer = info.shape == shape ? visible_layer(info.name) : nullptr;
        if (const auto fid = layer ? nearest(*layer, at, reach) : std::nullopt)
          return ResultRow{info.name, *fid};
      }
    }
    return std::nullopt;
  }

  std::optional<std::int64_t> nearest(QgsVectorLayer& layer, QPoint at, int reach) {
    const QgsGeometry point = QgsGeometry::fromPointXY(toLayerCoordinates(&layer, at));
    std::optional<std::int64_t> best;
    double least = std::numeric_limits<double>::infinity();
    QgsFeatureIterator rows = rows_in(layer, QRect(at - QPoint(reach, reach), at + QPoint(reach, reach)));
    for (QgsFeature row; rows.nextFeature(row);) {
      const double distance = row.geometry().distance(point);
      if (distance >= least) continue;
      least = distance;
      best = row.id();
    }
    return best;
  }

  void select_in(const QRect& pixels, bool adding) {
    if (!adding) workspace_.choose(std::nullopt);
    for (const char* name : {"segments", "crossings"}) {
      QgsVectorLayer* layer = visible_layer(name);
      if (!layer) continue;
      QgsFeatureIds fids;
      QgsFeatureIterator rows = rows_in(*layer, pixels);
      for (QgsFeature row; rows.nextFeature(row);) fids << row.id();
      layer->select(fids);
    }
  }

  void toggle(const ResultRow& row) {
    const std::optional<ResultRow> before = workspace_.chosen();

    if (before && before != row && !workspace_.has_selection()) {
      if (QgsVectorLayer* layer = workspace_.map_layer(before->layer)) layer->select(before->fid);
    }
    QgsVectorLayer& layer = *workspace_.map_layer(row.layer);
    if (layer.selectedFeatureIds().contains(row.fid)) {
      layer.deselect(row.fid);
    } else {
      layer.select(row.fid);
    }
  }

  Workspace& workspace_;
  std::function<void()> picked_;
  QPointer<QRubberBand> box_;
  QPoint pressed_;
};

}  // namespace

QgsMapTool* make_pick_tool(Workspace& workspace, std::function<void()> picked) {
  return new PickTool(workspace, std::move(picked));
}

}  // namespace railrisk
