#pragma once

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
