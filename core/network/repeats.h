#pragma once

#include <vector>

#include "railrisk/network/track.h"

namespace railrisk {

/// Sets `repeats` on each track that has the vertices of an earlier one, in either direction.
void mark_repeats(std::vector<Track>& tracks);

}  // namespace railrisk
