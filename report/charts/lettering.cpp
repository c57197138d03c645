#include "railrisk/report/charts/lettering.h"

#include <algorithm>

namespace railrisk {

namespace {

constexpr double gap = 4;

double height_of(const QStringList& lines, double line_height) {
  return lines.isEmpty() ? 0 : static_cast<double>(lines.size()) * line_height + gap;
}

}  // namespace

QString plain_text(const std::string& text) {
  constexpr std::size_t most_bytes = 4000;
  QString line = QString::fromStdString(text.substr(0, most_bytes));
  for (QChar& letter : line) {
    if (letter.category() == QChar::Other_Control || letter.unicode() >= 0xfffe) letter = QLatin1Char(' ');
  }
  return line.simplified();
}

double Lettering::widest(const QStringList& lines) const {
  double most = 0;
  for (const QString& line : lines) most = std::max(most, width(line));
  return most;
}

QString Lettering::elided(const QString& text, double room) const {
  return width(text) <= room ? text : metrics_.elidedText(text, Qt::ElideRight, room);
}

QStringList Lettering::wrapped(const QString& text, double room, int most_lines) const {
  QStringList lines;
  if (text.isEmpty() || most_lines < 1) return lines;
  for (const QString& word : text.split(QLatin1Char(' '))) {
    const QString longer = lines.isEmpty() ? QString() : QString(lines.back() + QLatin1Char(' ') + word);
    if (!lines.isEmpty() && (lines.size() == most_lines || width(longer) <= room)) {
      lines.back() = longer;
    } else {
      lines.append(word);
    }
  }
  for (QString& line : lines) line = elided(line, room);
  return lines;
}

void Lettering::write(QPainter& painter, QPointF at, const QString& text, double align) const {
  painter.setFont(font_);
  painter.setPen(colour_);
  painter.drawText(at + QPointF(-align * width(text), metrics_.ascent() - height() / 2), text);
}

void Lettering::write_lines(QPainter& painter, QPointF top, const QStringList& lines, double align) const {
  for (const QString& line : lines) {
    write(painter, top + QPointF(0, height() / 2), line, align);
    top.ry() += height();
  }
}

void Lettering::take_top(QPainter& painter, QRectF& room, const QString& text, int most_lines) const {
  const QStringList lines = wrapped(text, room.width(), most_lines);
  write_lines(painter, room.topLeft(), lines);
  room.setTop(room.top() + height_of(lines, height()));
}

void Lettering::take_bottom(QPainter& painter, QRectF& room, const QString& text, int most_lines,
                            double align) const {
  const QStringList lines = wrapped(text, room.width(), most_lines);
  room.setBottom(room.bottom() - height_of(lines, height()));
  write_lines(painter, room.bottomLeft() + QPointF(align * room.width(), gap), lines, align);
}

QFont heading_font(QFont font) {
  font.setBold(true);
  font.setPixelSize(font.pixelSize() + 1);
  return font;
}

}  // namespace railrisk
