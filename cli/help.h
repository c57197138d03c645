#pragma once

#include <string>
#include <string_view>

#include "railrisk/jobs/job.h"

namespace railrisk {

inline constexpr std::size_t help_width = 100;

/// Breaks text at spaces into lines of at most `width`. Each line but the first starts with `indent`.
std::string wrap(std::string_view text, std::size_t width, std::string_view indent = "");

/// "railrisk JOB --INPUT FILE [--INPUT FILE] -o OUT.gpkg"
std::string synopsis(const Job& job);

/// What follows the options in a job's help: what it does, its inputs' fields and its layers.
std::string job_help(const Job& job);

}  // namespace railrisk
