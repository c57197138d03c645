#pragma once

#include <QByteArray>
#include <QImage>
#include <QPainter>
#include <functional>

#include "railrisk/report/charts/theme.h"

namespace railrisk {

/// Anything that can be drawn in a rectangle, ready for a file.
struct Picture {
  QSize size;     ///< In pixels of a 96 dpi screen.
  QString title;  ///< For screen readers and a file's properties.
  std::function<void(QPainter&, const QRectF&)> draw;
};

Picture chart_picture(Chart chart, int width = 720, const ChartTheme& theme = light_theme());

/// One `<svg>` element without an XML declaration: a file by itself, and fit to stand in HTML.
QByteArray to_svg(const Picture& picture);
/// One page of the picture's size.
QByteArray to_pdf(const Picture& picture);
QImage to_image(const Picture& picture, double pixel_ratio = 1);
QByteArray to_png(const Picture& picture, double pixel_ratio = 2);

}  // namespace railrisk
