#pragma once

#include <QWidget>
#include <optional>

#include "railrisk/report/charts/pictures.h"

namespace railrisk {

/// Any chart of a results file, in the colours of the window.
class ChartView final : public QWidget {
 public:
  explicit ChartView(const QString& name);

  void show_chart(std::optional<Chart> chart);
  const std::optional<Chart>& chart() const { return chart_; }

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void fit_height();

  std::optional<Chart> chart_;
};

/// Writes SVG, PDF or PNG, by the path's extension. Throws Error.
void save_chart_picture(const Picture& picture, const QString& path);

}  // namespace railrisk
