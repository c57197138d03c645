#include "railrisk/base/parallel.h"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

namespace railrisk {

void with_threads(int threads, const std::function<void()>& work) {
  const int cores = tbb::this_task_arena::max_concurrency();
  tbb::task_arena(threads > 0 ? std::min(threads, cores) : cores).execute(work);
}

void parallel_for(std::size_t count, Feedback& feedback, const std::function<void(std::size_t)>& body) {
  const std::size_t batch = std::clamp<std::size_t>(count / 500, 1, 256);
  std::atomic<std::size_t> done = 0;
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
  std::mutex failure_mutex;

  const auto run_batch = [&](const tbb::blocked_range<std::size_t>& range) {
    for (std::size_t i = range.begin(); i < range.end() && i < first_failure; ++i) {
      try {
        feedback.throw_if_cancelled();
        body(i);
      } catch (...) {
        const std::lock_guard lock(failure_mutex);
        if (i < first_failure) {
          first_failure = i;
          failure = std::current_exception();
        }
      }
    }
    feedback.progress(static_cast<double>(done += range.size()) / static_cast<double>(count));
  };
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, batch), run_batch, tbb::simple_partitioner());
  if (failure) std::rethrow_exception(failure);
}

void run_together(const std::vector<std::function<void()>>& tasks) {
  Feedback silent;
  parallel_for(tasks.size(), silent, [&](std::size_t i) { tasks[i](); });
}

}  // namespace railrisk
