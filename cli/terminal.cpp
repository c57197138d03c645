#include "terminal.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "printable.h"
#include "signals.h"

namespace railrisk {

namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

void write_stderr(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

bool stderr_is_a_screen() {
  const char* type = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (type == nullptr || std::string_view(type) != "dumb");
}

int screen_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

int to_percent(double share) { return share > 0 ? static_cast<int>(std::min(share, 1.0) * 100) : 0; }

}  // namespace

void print_message(std::string_view message) { write_stderr(printable(message) + '\n'); }

TerminalFeedback::TerminalFeedback(bool quiet) : quiet_(quiet), shows_bar_(!quiet && stderr_is_a_screen()) {}

TerminalFeedback::~TerminalFeedback() { erase_bar(); }

void TerminalFeedback::phase(std::string_view name, double from, double to) {
  if (!shows_bar_) return;
  const std::lock_guard lock(mutex_);
  phase_ = printable(name.substr(0, name.find('\n')));
  from_ = from;
  to_ = to;
  percent_ = std::max(percent_, to_percent(from));
  draw_bar();
}

void TerminalFeedback::progress(double share) {
  if (!shows_bar_) return;
  const std::lock_guard lock(mutex_);
  const int percent = to_percent(from_ + std::clamp(share, 0.0, 1.0) * (to_ - from_));
  if (percent <= percent_) return;
  percent_ = percent;
  draw_bar();
}

void TerminalFeedback::info(std::string_view message) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  const bool had_bar = bar_drawn_;
  erase_bar();
  print_message(message);
  if (had_bar) draw_bar();
}

void TerminalFeedback::warn(std::string_view message) { info(fmt::format("Warning: {}", message)); }

bool TerminalFeedback::cancelled() const { return stop_requested(); }

void TerminalFeedback::draw_bar() {
  // A line that reached the last column would wrap, and could not be erased.
  const int room = screen_columns() - 1;
  const int cells = std::min(30, room / 3);
  const std::string done(percent_ * cells / 100, '#');
  const std::string line = fmt::format("[{:<{}}] {:3}% {}", done, cells, percent_, phase_);
  write_stderr(fmt::format("{}{:.{}}", erase_line, line, room));
  bar_drawn_ = true;
}

void TerminalFeedback::erase_bar() {
  if (bar_drawn_) write_stderr(erase_line);
  bar_drawn_ = false;
}

}  // namespace railrisk
