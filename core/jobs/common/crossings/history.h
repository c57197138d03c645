#pragma once

#include <map>
#include <string>
#include <vector>

#include "railrisk/jobs/common/crossings/accidents.h"

namespace railrisk {

struct CrossingSet;

/// Indexes of the crossings that an accident file covers, by state; those with no state are under "".
using CoveredCrossings = std::map<std::string, std::vector<std::size_t>>;

/// Matches the accidents to the crossings, and gives each crossing that the file covers its count and the
/// years of the window. Every other crossing keeps the history of its own record, if it has one.
CoveredCrossings apply_history(CrossingSet& set, AccidentHistory& history, JobContext& context);

/// No if there are under a quarter of the accidents expected, of at least ten.
inline bool is_credible_count(double seen, double expected) { return expected < 10 || seen >= expected / 4; }

/// Reports each state whose scored crossings had far fewer accidents than the formula expects, as when the
/// file holds only one county or one railroad, and marks their counts of 0 as assumed. Returns the crossings
/// of all other states, and of those that the settings vouch for. The rest become `doubted`.
std::vector<std::size_t> check_history_is_complete(CrossingSet& set, const CoveredCrossings& covered,
                                                   JobContext& context);

}  // namespace railrisk
