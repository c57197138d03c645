#pragma once

#include <span>
#include <vector>

#include "railrisk/network/network.h"

namespace railrisk {

/// The tracks that a level crossing lies on, nearest first: each one at ground level that passes within
/// `snap_m` of one of its nodes, less those that only continue a nearer one. A crossing at the joint of two
/// lines lies on both.
std::vector<Approach> tracks_crossed(const Network& network, std::span<const Vec3> nodes, double snap_m,
                                     bool has_main_track);

/// The same for a crossing whose nodes are vertices of its tracks: only those within `on_line_m` count.
/// A bridge or tunnel counts too, if no other track passes there.
std::vector<Approach> tracks_through(const Network& network, std::span<const Vec3> nodes, double on_line_m,
                                     double snap_m);

}  // namespace railrisk
