#pragma once

#include <QColor>
#include <QFont>

#include "railrisk/base/chart.h"

class QPalette;

namespace railrisk {

/// How charts look. Lengths are in pixels of a 96 dpi screen; the painter scales them to its device.
struct ChartTheme {
  QFont font;
  QColor background;
  QColor text;
  QColor muted;  ///< Captions, axes and reference lines.
  QColor grid;
  bool dark = false;

  /// For a colour with a meaning.
  QColor colour(ChartColour role) const;
  /// For the dashes and hatching that mean unknown.
  QColor unknown() const;
  QColor series_colour(std::size_t position) const;
};

// These need a QGuiApplication, as does all drawing.
ChartTheme light_theme();
ChartTheme dark_theme();
/// To match a widget.
ChartTheme theme_for(const QPalette& palette, const QFont& font);

QColor with_alpha(QColor colour, double opacity);

}  // namespace railrisk
