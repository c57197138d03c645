#pragma once

#include <vector>

#include "railrisk/network/track.h"

namespace railrisk {

/// The size on the ground of the grid that the tracks' coordinates were rounded to, in their own CRS or in
/// degrees; 0 if they lie on none. Lines drawn by hand on round numbers are not taken for rounded ones.
double rounding_step_m(const std::vector<Track>& tracks, const Measurer& measurer);

}  // namespace railrisk
