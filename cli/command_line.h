#pragma once

// The program `railrisk`: turns its arguments into a Request, and shows progress and messages in the
// terminal.
// Guarantees: commands, flags, help and the reference come from the jobs' declarations. The exit status is 0
// for success, 1 for a failure or a cancel, and 2 for wrong usage.
// Does not handle: reading inputs or computing, which core/jobs does.

#include <string>

#include "railrisk/jobs/job.h"

namespace railrisk {

/// What the arguments ask for.
struct Command {
  enum class Kind { RunJob, PrintSettings, PrintReference, PrintText };

  Kind kind = Kind::PrintText;
  const Job* job = nullptr;
  Request request;
  std::string chart_folder;  ///< Empty unless the charts are wanted as files.
  bool quiet = false;
  std::string text;  ///< The help or the version.
};

/// Each job is a subcommand, made from its declaration. Throws UsageError.
Command parse_command_line(int argc, const char* const* argv);

}  // namespace railrisk
