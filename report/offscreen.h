#pragma once

#include <memory>

class QGuiApplication;

namespace railrisk {

/// Lets a program that has no Qt application draw, without a display. Make it on the main thread.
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
