#pragma once

#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

/// Leaves out each OpenStreetMap node that lies on a way which is not assessed: a tramway, or dead track.
/// The ways are those of `tracks`, which may be null, and else those of the crossings' own file.
void keep_nodes_on_the_railway(CrossingSet& set, const Records* tracks, JobContext& context);

}  // namespace railrisk
