#pragma once

#include <memory>

class QGuiApplication;

namespace railrisk {

/// Lets a program draw without a display while this lives. Inside a Qt application, such as QGIS, it does
/// nothing.
class OffscreenQt {
 public:
  OffscreenQt();
  ~OffscreenQt();
  OffscreenQt(const OffscreenQt&) = delete;
  OffscreenQt& operator=(const OffscreenQt&) = delete;

 private:
  std::unique_ptr<QGuiApplication> application_;
};

}  // namespace railrisk
