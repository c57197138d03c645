#pragma once

#include <QCoreApplication>
#include <QFontMetricsF>
#include <QPainter>
#include <QStringList>
#include <string>

namespace railrisk {

/// The context of the charts' own words for translators.
class ChartWords {
  Q_DECLARE_TR_FUNCTIONS(railrisk::ChartWords)
};

/// UTF-8 as one line of text, without the control codes that XML forbids.
QString plain_text(const std::string& text);

/// Measures and writes plain text in one font and colour.
class Lettering {
 public:
  Lettering(const QFont& font, const QColor& colour) : font_(font), colour_(colour), metrics_(font) {}

  double height() const { return metrics_.height(); }
  double width(const QString& text) const { return metrics_.horizontalAdvance(text); }
  double widest(const QStringList& lines) const;
  QString elided(const QString& text, double room) const;
  /// Breaks at spaces. What does not fit ends in an ellipsis.
  QStringList wrapped(const QString& text, double room, int most_lines) const;

  /// `at` is on the text's left edge (`align` 0), centre (0.5) or right edge (1), halfway up.
  void write(QPainter& painter, QPointF at, const QString& text, double align = 0) const;
  /// The same for lines that begin at the height of `top`.
  void write_lines(QPainter& painter, QPointF top, const QStringList& lines, double align = 0) const;

  /// Write wrapped text at an edge of `room`, which shrinks by it.
  void take_top(QPainter& painter, QRectF& room, const QString& text, int most_lines) const;
  void take_bottom(QPainter& painter, QRectF& room, const QString& text, int most_lines,
                   double align = 0) const;

 private:
  QFont font_;
  QColor colour_;
  QFontMetricsF metrics_;
};

QFont heading_font(QFont font);

}  // namespace railrisk
