#pragma once

#include <string_view>

#include "railrisk/base/error.h"

namespace railrisk {

/// How a run talks to its front end. Every member may be called from any thread. This base is silent.
class Feedback {
 public:
  virtual ~Feedback() = default;

  /// Begins a phase that takes the run from `from` to `to`, both shares of the whole run.
  virtual void phase(std::string_view /*name*/, double /*from*/, double /*to*/) {}
  /// The share of the current phase that is done.
  virtual void progress(double /*share*/) {}
  virtual void info(std::string_view /*message*/) {}
  virtual void warn(std::string_view /*message*/) {}
  virtual bool cancelled() const { return false; }

  void throw_if_cancelled() const {
    if (cancelled()) throw Cancelled();
  }
};

}  // namespace railrisk
