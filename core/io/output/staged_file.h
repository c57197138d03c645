#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "railrisk/base/feedback.h"

namespace railrisk::output {

/// The file that `path` stands for, links followed. Throws Error unless it can be made or overwritten.
std::filesystem::path writable_target(const std::string& path);

/// Whether another file can take this one's place unnoticed: it is the user's own, has no second name, and
/// no program has it open. False where the system cannot tell.
bool can_be_swapped(const std::filesystem::path& path);

/// A hidden file beside `target` that takes its place in one step, or else is removed. What a killed run
/// has left is removed by the next.
class StagedFile {
 public:
  /// Errors name `label`.
  StagedFile(std::filesystem::path target, std::string label);
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  const std::string& path() const { return path_; }

  void append(std::string_view bytes);
  void append_target(const Feedback& feedback);
  /// Lets the disk begin on what has been written, so that flush() has little to wait for.
  void start_flush() const;
  /// Waits until the content is on the disk; a full disk may show only here.
  void flush() const;
  /// Replaces the target, keeping its permissions. Call flush() first.
  void publish();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path target_;
  std::string label_;
  std::string path_;
  int descriptor_ = -1;
};

}  // namespace railrisk::output
