#include "railrisk/report/charts/pictures.h"

#include <QBuffer>
#include <QPageSize>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>

#include "railrisk/base/error.h"
#include "railrisk/report/charts/draw_chart.h"
#include "railrisk/report/charts/lettering.h"

namespace railrisk {

namespace {

constexpr int screen_dpi = 96;

void paint(QPaintDevice& device, const Picture& picture) {
  QPainter painter;
  if (!painter.begin(&device)) throw Error("Cannot draw the chart '" + picture.title.toStdString() + "'.");
  picture.draw(painter, QRectF(QPointF(), picture.size));
}

/// Qt opens a group at every change of pen or brush, most of which stay empty, and names one font alone.
QString tidied(QString svg) {
  svg.remove(QRegularExpression(QStringLiteral(R"(<g [^>]*>\s*</g>\s*)")));
  return svg.replace(QRegularExpression(QStringLiteral(R"re((<(?:g|text) [^>]*font-family="[^"]*)")re")),
                     QStringLiteral(R"(\1, sans-serif")"));
}

}  // namespace

Picture chart_picture(Chart chart, int width, const ChartTheme& theme) {
  Picture picture{{width, qRound(chart_height(chart, width, theme))}, plain_text(chart.title)};
  picture.draw = [kept = std::move(chart), theme](QPainter& painter, const QRectF& area) {
    draw_chart(painter, area, kept, theme);
  };
  return picture;
}

QByteArray to_svg(const Picture& picture) {
  QBuffer buffer;
  QSvgGenerator generator;
  generator.setOutputDevice(&buffer);
  generator.setResolution(screen_dpi);
  generator.setSize(picture.size);
  paint(generator, picture);

  // The head is our own: whether Qt escapes a title depends on its version.
  const QString written = QString::fromUtf8(buffer.data());
  const QString head = QStringLiteral(R"(<svg xmlns="http://www.w3.org/2000/svg" )"
                                      R"(xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="%1" )"
                                      R"(height="%2" viewBox="0 0 %1 %2"><title>%3</title>)")
                           .arg(QString::number(picture.size.width()), QString::number(picture.size.height()),
                                picture.title.toHtmlEscaped());
  return QString(head + tidied(written.mid(written.indexOf(QLatin1String("<defs"))))).toUtf8();
}

QByteArray to_pdf(const Picture& picture) {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setTitle(picture.title);
  writer.setCreator(QStringLiteral("RailRisk"));
  writer.setResolution(screen_dpi);
  writer.setPageSize(
      QPageSize(QSizeF(picture.size) / screen_dpi, QPageSize::Inch, {}, QPageSize::ExactMatch));
  writer.setPageMargins({});
  paint(writer, picture);
  return buffer.data();
}

QImage to_image(const Picture& picture, double pixel_ratio) {
  QImage image(picture.size * pixel_ratio, QImage::Format_ARGB32_Premultiplied);
  image.setDevicePixelRatio(pixel_ratio);
  image.fill(Qt::transparent);
  paint(image, picture);
  return image;
}

QByteArray to_png(const Picture& picture, double pixel_ratio) {
  QBuffer buffer;
  if (!to_image(picture, pixel_ratio).save(&buffer, "PNG")) throw Error("Cannot make a PNG picture.");
  return buffer.data();
}

}  // namespace railrisk
