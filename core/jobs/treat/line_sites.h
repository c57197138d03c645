#pragma once

#include <vector>

#include "railrisk/jobs/common/stored/stored_sites.h"

namespace railrisk {

/// Gathers the segments that have neighbours into stretches of line, so that a measure serves all the tracks
/// that lie side by side. Each such segment is in one stretch, as a position in `segments`. Neighbouring
/// tracks are cut at different places, so a stretch's ends are ragged; its first member is its longest.
std::vector<std::vector<std::size_t>> stretches_of_line(const std::vector<StoredSegment>& segments);

}  // namespace railrisk
