#include "railrisk/report/charts/theme.h"

#include <QFontInfo>
#include <QPalette>
#include <algorithm>
#include <array>

#include "railrisk/styles/level_colours.h"
#include "railrisk/styles/unknown_look.h"

namespace railrisk {

namespace {

// After Okabe and Ito, "Color Universal Design": distinct with every kind of colour blindness.
constexpr std::array<QRgb, 8> on_light{0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7,
                                       0xd55e00, 0x56b4e9, 0x3d3d3d, 0x8a7f12};
constexpr std::array<QRgb, 8> on_dark{0x56b4e9, 0xe69f00, 0x2bc196, 0xdb8fbb,
                                      0xf0772b, 0x7a86f0, 0xd0d0d0, 0xf0e442};

/// Unhinted and in pixels, text is as wide on paper and at any scale as it was measured.
QFont scalable(const QFont& given, int pixels) {
  QFont font(QFontInfo(given).family());
  font.setPixelSize(pixels);
  font.setHintingPreference(QFont::PreferNoHinting);
  font.setStyleStrategy(QFont::NoSubpixelAntialias);
  return font;
}

QColor level_on(int level, bool dark) {
  const QColor colour(QString::fromStdString(std::string(level_looks.at(level).colour)));
  // The darkest levels would vanish on a dark ground. They keep their hue.
  constexpr int least_lightness = 140;
  if (!dark || colour.lightness() >= least_lightness) return colour;
  return QColor::fromHsl(colour.hslHue(), colour.hslSaturation(), least_lightness + (level == 5 ? 40 : 0))
      .toRgb();
}

}  // namespace

QColor ChartTheme::colour(ChartColour role) const {
  if (role >= ChartColour::Level0) {
    return level_on(static_cast<int>(role) - static_cast<int>(ChartColour::Level0), dark);
  }
  if (role == ChartColour::Acceptable) return {dark ? 0x4cc27aU : 0x1a9850U};
  if (role == ChartColour::Tolerable) return {dark ? 0xf2cb3cU : 0xe3ac00U};
  if (role == ChartColour::Intolerable) return {dark ? 0xf2615aU : 0xc62828U};
  return muted;
}

QColor ChartTheme::unknown() const {
  const QColor blue(QString::fromStdString(std::string(unknown_colour)));
  return dark ? blue.lighter(170) : blue;
}

QColor ChartTheme::series_colour(std::size_t position) const {
  return {(dark ? on_dark : on_light).at(position % on_light.size())};
}

ChartTheme light_theme() {
  return {scalable(QFont(QStringLiteral("sans-serif")), 12), QColor(0xffffffU), QColor(0x1f2328U),
          QColor(0x636a73U), QColor(0xe4e7ebU)};
}

ChartTheme dark_theme() {
  return {light_theme().font, QColor(0x232629U), QColor(0xe8eaedU),
          QColor(0xa5abb3U),  QColor(0x3f4449U), true};
}

ChartTheme theme_for(const QPalette& palette, const QFont& font) {
  const QColor ground = palette.color(QPalette::Base);
  ChartTheme theme = ground.lightness() < 128 ? dark_theme() : light_theme();
  theme.background = ground;
  theme.grid = with_alpha(theme.text, 0.13);
  theme.font = scalable(font, std::max(10, QFontInfo(font).pixelSize() * 9 / 10));
  return theme;
}

QColor with_alpha(QColor colour, double opacity) {
  colour.setAlpha(qRound(opacity * 255));
  return colour;
}

}  // namespace railrisk
