#pragma once

#include "railrisk/jobs/common/crossings/accidents.h"

namespace railrisk {

/// The years of the settings, else the last full years in the file. The clock plays no part.
std::optional<YearRange> history_window(const AccidentHistory& history, const Settings& settings,
                                        Findings& findings);

/// The years that a back-test learns from, and the last years of the history, which it is judged by. Throws
/// Error if the file lacks some.
std::pair<YearRange, YearRange> backtest_windows(const AccidentHistory& history, const Settings& settings);

}  // namespace railrisk
