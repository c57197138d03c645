#pragma once

#include <mutex>
#include <string>
#include <string_view>

#include "railrisk/base/feedback.h"

namespace railrisk {

/// Writes a message to stderr, made printable.
void print_message(std::string_view message);

/// The log and warnings on stderr and, if that is a terminal, a progress bar below them.
class TerminalFeedback final : public Feedback {
 public:
  explicit TerminalFeedback(bool quiet);
  ~TerminalFeedback() override;
  TerminalFeedback(const TerminalFeedback&) = delete;
  TerminalFeedback& operator=(const TerminalFeedback&) = delete;

  void phase(std::string_view name, double from, double to) override;
  void progress(double share) override;
  void info(std::string_view message) override;
  void warn(std::string_view message) override;
  bool cancelled() const override;

 private:
  void draw_bar();
  void erase_bar();

  const bool quiet_;
  const bool shows_bar_;
  std::mutex mutex_;
  std::string phase_;
  double from_ = 0;
  double to_ = 0;
  int percent_ = 0;  ///< Never falls, although threads report out of order.
  bool bar_drawn_ = false;
};

}  // namespace railrisk
