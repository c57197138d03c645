#pragma once

#include <algorithm>
#include <vector>

namespace railrisk {

/// A value that changes at certain distances along a line.
template <class Value>
class Steps {
 public:
  explicit Steps(Value first = {}) : values_{std::move(first)} {}

  /// From `at_m` on, which is past every earlier change.
  void change(double at_m, Value value) {
    if (value == values_.back()) return;
    changes_m_.push_back(at_m);
    values_.push_back(std::move(value));
  }

  Value at(double m) const { return values_[std::ranges::upper_bound(changes_m_, m) - changes_m_.begin()]; }
  const std::vector<double>& changes_m() const { return changes_m_; }

 private:
  std::vector<double> changes_m_;
  std::vector<Value> values_;
};

}  // namespace railrisk
