#pragma once

#include <atomic>
#include <mutex>

#include "railrisk/base/feedback.h"

class QgsProcessingFeedback;

namespace railrisk {

/// Passes a run's progress and messages to QGIS, and its cancel back. QGIS's feedback is not safe to call
/// from several threads at once; this is.
class FeedbackBridge final : public Feedback {
 public:
  explicit FeedbackBridge(QgsProcessingFeedback& target) : target_(target) {}

  void phase(std::string_view name, double from, double to) override;
  void progress(double share) override;
  void info(std::string_view message) override;
  void warn(std::string_view message) override;
  bool cancelled() const override;

 private:
  QgsProcessingFeedback& target_;
  std::mutex mutex_;
  std::atomic<double> from_ = 0;
  std::atomic<double> to_ = 0;
  std::atomic<int> percent_ = 0;
};

}  // namespace railrisk
