#include "railrisk/plugin/widgets/chart_view.h"

#include <QFileInfo>
#include <cmath>

#include "railrisk/base/error.h"
#include "railrisk/plugin/qt_text.h"
#include "railrisk/report/chart_files.h"
#include "railrisk/report/charts/draw_chart.h"

namespace railrisk {

ChartView::ChartView(const QString& name) { setObjectName(name); }

void ChartView::show_chart(std::optional<Chart> chart) {
  chart_ = std::move(chart);
  setAccessibleName(chart_ ? to_qt(chart_->title) : QString());
  setAccessibleDescription(chart_ ? to_qt(chart_->caption) : QString());
  fit_height();
  update();
}

void ChartView::paintEvent(QPaintEvent* /*event*/) {
  if (!chart_) return;
  QPainter painter(this);
  draw_chart(painter, rect(), *chart_, theme_for(palette(), font()));
}

void ChartView::resizeEvent(QResizeEvent* /*event*/) { fit_height(); }

void ChartView::fit_height() {
  // In steps, so that a scroll bar's coming and going cannot change the height back and forth.
  const int steady_width = std::max(280, width() / 60 * 60);
  setMinimumHeight(
      chart_ ? static_cast<int>(std::ceil(chart_height(*chart_, steady_width, theme_for(palette(), font()))))
             : 0);
}

void save_chart_picture(const Picture& picture, const QString& path) {
  const QString kind = QFileInfo(path).suffix().toLower();
  if (kind != "svg" && kind != "pdf" && kind != "png") {
    throw Error(
        Text::tr("Cannot write %1: a chart's name must end in .svg, .pdf or .png.").arg(path).toStdString());
  }
  const QByteArray bytes = kind == "svg"   ? to_svg(picture)
                           : kind == "pdf" ? to_pdf(picture)
                                           : to_png(picture);
  write_whole_file(path.toStdString(), bytes.toStdString());
}

}  // namespace railrisk
