#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "railrisk/base/feedback.h"

namespace railrisk {

/// Runs `work` with at most `threads` threads for the functions below; 0 means all cores.
void with_threads(int threads, const std::function<void()>& work);

/// Calls `body(i)` for each i below `count`, in no set order. Reports progress and obeys a cancel.
/// If several calls throw, the exception of the lowest i is passed on, whatever the number of threads.
void parallel_for(std::size_t count, Feedback& feedback, const std::function<void(std::size_t)>& body);

/// Runs the tasks side by side, and passes on the exception of the first in the list that throws.
void run_together(const std::vector<std::function<void()>>& tasks);

}  // namespace railrisk
