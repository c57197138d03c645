#include "signals.h"

#include <atomic>
#include <csignal>
#include <ctime>
#include <initializer_list>

namespace railrisk {

namespace {

std::atomic<std::time_t> first_signal_time = 0;

void on_stop_signal(int number) {
  const std::time_t now = std::time(nullptr);
  std::time_t first = 0;
  // Programs such as `timeout` send one signal twice in quick succession.
  if (first_signal_time.compare_exchange_strong(first, now) || now - first < 2) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void catch_stop_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // As under nohup.
    action.sa_handler = on_stop_signal;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }
  // A closed pipe for the log must not end the run, and a file size limit must fail the write in good order.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_requested() { return first_signal_time != 0; }

}  // namespace railrisk
