#pragma once

#include "railrisk/io/vector_source.h"

namespace railrisk {

/// Overture's `rail_flags` may hold for a part of a segment, such as a bridge `between` 0.2 and 0.3 of its
/// length. Makes a row of each part, with the flags that hold there. Other layers stay as they are.
void split_at_rail_flags(VectorLayer& layer);

}  // namespace railrisk
