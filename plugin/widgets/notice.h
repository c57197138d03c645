#pragma once

#include <QObject>
#include <QPointer>
#include <functional>
#include <utility>
#include <vector>

namespace railrisk {

/// Tells its listeners that something has changed. A listener is dropped with its owner.
class Notice {
 public:
  void listen(QObject* owner, std::function<void()> listener) {
    listeners_.emplace_back(owner, std::move(listener));
  }

  void send() const {
    for (const auto& [owner, listener] : listeners_) {
      if (owner) listener();
    }
  }

 private:
  std::vector<std::pair<QPointer<QObject>, std::function<void()>>> listeners_;
};

}  // namespace railrisk
