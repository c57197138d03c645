#pragma once

#include "railrisk/jobs/crossings/crossings.h"

namespace railrisk {

/// Matches the accidents to the crossings, and gives each crossing that the file covers its count and the
/// years of the window. Every other crossing keeps the history of its own record, if it has one.
void apply_history(CrossingSet& set, AccidentHistory& history, JobContext& context);

}  // namespace railrisk
