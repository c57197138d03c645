#include "railrisk/report/offscreen.h"

#include <QGuiApplication>
#include <QLocale>
#include <array>
#include <clocale>
#include <cstdio>
#include <string>

namespace railrisk {

namespace {

/// Qt's warnings are about a desktop that is not there. Why it stops the program is still worth telling.
void tell_only_of_failure(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
  if (type == QtFatalMsg || type == QtCriticalMsg) std::fprintf(stderr, "Qt: %s\n", qPrintable(message));
}

}  // namespace

OffscreenQt::OffscreenQt() {
  if (QCoreApplication::instance() != nullptr) return;
  static std::string program = "railrisk";
  static std::array<char*, 2> arguments{program.data(), nullptr};
  static int count = 1;
  // What a desktop sets must neither call for a display nor change the output.
  qputenv("QT_QPA_PLATFORM", "offscreen");
  for (const char* name :
       {"QT_QPA_PLATFORMTHEME", "QT_SCALE_FACTOR", "QT_FONT_DPI", "QT_IM_MODULE", "SESSION_MANAGER"}) {
    qunsetenv(name);
  }
  qInstallMessageHandler(tell_only_of_failure);
  QGuiApplication::setDesktopSettingsAware(false);
  application_ = std::make_unique<QGuiApplication>(count, arguments.data());
  std::setlocale(LC_NUMERIC, "C");
  QLocale::setDefault(QLocale(QLocale::English));
}

OffscreenQt::~OffscreenQt() = default;

}  // namespace railrisk
