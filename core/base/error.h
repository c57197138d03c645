#pragma once

#include <stdexcept>

namespace railrisk {

/// Bad input or a failure (exit status 1). The message names the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A request that is wrong whatever the files hold (exit status 2).
class UsageError : public Error {
 public:
  using Error::Error;
};

class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace railrisk
