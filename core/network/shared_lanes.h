#pragma once

#include <vector>

#include "railrisk/network/edge_index.h"
#include "railrisk/network/smoothing.h"

namespace railrisk {

/// For a line whose `lanes` count all tracks of its route, some of which may have lines of their own: how
/// many it stands for itself, as the state of each stretch.
std::vector<Stretch> own_lanes(const std::vector<Track>& tracks, const EdgeIndex& index, std::size_t track);

}  // namespace railrisk
