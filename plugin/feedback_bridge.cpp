#include "railrisk/plugin/feedback_bridge.h"

#include <qgsprocessingfeedback.h>

#include <algorithm>

#include "railrisk/plugin/qt_text.h"

namespace railrisk {

void FeedbackBridge::phase(std::string_view name, double from, double to) {
  {
    const std::scoped_lock lock(mutex_);
    from_ = from;
    to_ = to;
    target_.setProgressText(translated(std::string(name)));
  }
  progress(0);
}

void FeedbackBridge::progress(double share) {
  const auto percent = static_cast<int>(100 * (from_ + (to_ - from_) * std::clamp(share, 0.0, 1.0)));
  // Most calls end here, so workers neither queue for the lock nor flood the event loop.
  if (percent <= percent_) return;
  const std::scoped_lock lock(mutex_);
  if (percent <= percent_) return;
  percent_ = percent;
  target_.setProgress(percent);
}

void FeedbackBridge::info(std::string_view message) {
  const std::scoped_lock lock(mutex_);
  target_.pushInfo(to_qt(message));
}

void FeedbackBridge::warn(std::string_view message) {
  const std::scoped_lock lock(mutex_);
  target_.pushWarning(to_qt(message));
}

bool FeedbackBridge::cancelled() const { return target_.isCanceled(); }

}  // namespace railrisk
