#pragma once

#include "railrisk/base/feedback.h"

namespace railrisk::output {

/// Shows the progress of one step, from 0 to 1, as a stretch of its parent's.
class PartialFeedback : public Feedback {
 public:
  PartialFeedback(Feedback& parent, double from, double to) : parent_(parent), from_(from), to_(to) {}

  void progress(double share) override { parent_.progress(from_ + share * (to_ - from_)); }
  bool cancelled() const override { return parent_.cancelled(); }

 private:
  Feedback& parent_;
  double from_;
  double to_;
};

}  // namespace railrisk::output
