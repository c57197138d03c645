#pragma once

#include <string>

#include "railrisk/base/error.h"

namespace railrisk {

/// The message of the Error that `action` throws, or "no error".
template <class Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace railrisk
