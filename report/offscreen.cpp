#include "railrisk/report/offscreen.h"

#include <QGuiApplication>
#include <QLocale>
#include <array>
#include <clocale>
#include <string>

namespace railrisk {

OffscreenQt::OffscreenQt() {
  static std::string program = "railrisk";
  static std::array<char*, 2> arguments{program.data(), nullptr};
  static int count = 1;
  // What a desktop sets must neither call for a display nor change the output.
  qputenv("QT_QPA_PLATFORM", "offscreen");
  for (const char* name : {"QT_QPA_PLATFORMTHEME", "QT_SCALE_FACTOR", "QT_FONT_DPI", "SESSION_MANAGER"}) {
    qunsetenv(name);
  }
  QGuiApplication::setDesktopSettingsAware(false);
  application_ = std::make_unique<QGuiApplication>(count, arguments.data());
  std::setlocale(LC_NUMERIC, "C");
  QLocale::setDefault(QLocale(QLocale::English));
}

OffscreenQt::~OffscreenQt() = default;

}  // namespace railrisk
