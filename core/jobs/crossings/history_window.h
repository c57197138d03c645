#pragma once

#include "railrisk/jobs/crossings/accidents.h"

namespace railrisk {

/// The years of the settings, else the last full years in the file. The clock plays no part.
std::optional<YearRange> history_window(const AccidentHistory& history, const Settings& settings,
                                        Findings& findings);

}  // namespace railrisk
