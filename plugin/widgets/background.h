#pragma once

#include <QObject>
#include <QThreadPool>
#include <atomic>
#include <functional>
#include <memory>

#include "railrisk/base/feedback.h"

namespace railrisk {

/// Runs `work`. Returns the reason why it failed in plain words, or nothing.
QString failure_of(const std::function<void()>& work);

/// Reads off the main thread, so that a large file never freezes the window. A new request cancels the one
/// before it.
class Background : public QObject {
 public:
  using Failed = std::function<void(const QString& reason)>;

  explicit Background(Failed failed);
  ~Background() override;

  /// `work(Feedback&)` runs on another thread, so it must own what it uses. `done` gets its result here.
  template <class Work, class Done>
  void run(Work work, Done done) {
    start([work, done](Feedback& feedback) -> std::function<void()> {
      auto result = std::make_shared<decltype(work(feedback))>(work(feedback));
      return [done, result] { done(std::move(*result)); };
    });
  }

  void cancel();

 private:
  struct Ticket final : Feedback {
    std::atomic<bool> withdrawn = false;
    bool cancelled() const override { return withdrawn; }
  };

  void start(const std::function<std::function<void()>(Feedback&)>& work);

  Failed failed_;
  std::shared_ptr<Ticket> latest_;
  QThreadPool pool_;
};

}  // namespace railrisk
