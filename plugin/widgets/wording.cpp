#include "railrisk/plugin/widgets/wording.h"

#include <QLocale>
#include <QPainter>
#include <QPalette>
#include <algorithm>
#include <cmath>

#include "railrisk/jobs/job.h"
#include "railrisk/jobs/runner/findings_table.h"
#include "railrisk/plugin/qt_text.h"
#include "railrisk/styles/level_colours.h"

namespace railrisk {

namespace {

const LevelLook& look_of_level(int level) { return level_looks.at(std::clamp(level, 0, 5)); }

}  // namespace

QString number_text(double value) {
  const double size = std::abs(value);
  QLocale locale;
  if (!std::isfinite(value) || (size > 0 && size < 1e-5)) return locale.toString(value, 'e', 1);
  if (size >= 1e4) locale.setNumberOptions(QLocale::DefaultNumberOptions);
  const bool whole = size >= 100 || value == std::round(value);
  return locale.toString(value, 'f', whole ? 0 : 2 - static_cast<int>(std::floor(std::log10(size))));
}

QString cell_text(const Cell& cell, ColumnType type) {
  if (is_null(cell) || type == ColumnType::Blob) return {};
  if (type == ColumnType::Flag) return number_in(cell) != 0 ? Text::tr("yes") : Text::tr("no");
  const auto* real = std::get_if<double>(&cell);
  return real ? number_text(*real) : to_qt(to_text(cell));
}

QString level_word(int level) { return translated(std::string(look_of_level(level).word)); }

QColor level_paint(int level) { return {to_qt(look_of_level(level).colour)}; }

QIcon level_icon(int level) {
  QPixmap picture(48, 48);
  picture.fill(Qt::transparent);
  QPainter painter(&picture);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(QPen(QColor(150, 150, 150), 3));
  painter.setBrush(level_paint(level));
  painter.drawRoundedRect(QRectF(7, 7, 34, 34), 7, 7);
  painter.end();
  QIcon icon(picture);
  icon.addPixmap(picture, QIcon::Selected);  // Untinted: the colour has a meaning.
  return icon;
}

QString level_badge(int level) {
  const QColor paint = level_paint(level);
  return QString("<span style='background:%1; color:%2'>&nbsp;<b>%3</b>&nbsp;</span>")
      .arg(paint.name(), qGray(paint.rgb()) > 110 ? "black" : "white",
           level_word(level).toHtmlEscaped().replace(' ', "&nbsp;"));
}

QColor muted_colour(const QPalette& palette) {
  const QColor& text = palette.color(QPalette::Text);
  const QColor& base = palette.color(QPalette::Base);
  const auto mix = [](int a, int b) { return (3 * a + b) / 4; };
  return {mix(text.red(), base.red()), mix(text.green(), base.green()), mix(text.blue(), base.blue())};
}

QColor assumed_colour(const QPalette& palette) {
  return palette.color(QPalette::Text).lightness() > 128 ? QColor(255, 190, 92) : QColor(160, 82, 0);
}

ColumnSpec declared_column(const StoredLayerInfo& layer, const std::string& column) {
  std::vector<const LayerSpec*> specs{&findings_layer()};
  for (const Job& job : all_jobs()) {
    if (job.name != layer.job) continue;
    for (const LayerSpec& output : job.outputs) specs.push_back(&output);
  }
  for (const LayerSpec* spec : specs) {
    if (layer.name != spec->name && layer.name != layer.job + "_" + spec->name) continue;
    const auto found = std::ranges::find(spec->columns, column, &ColumnSpec::name);
    if (found != spec->columns.end()) return *found;
  }
  return {.name = column, .label = column};
}

}  // namespace railrisk
