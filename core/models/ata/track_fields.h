#pragma once

#include <vector>

#include "railrisk/base/field.h"
#include "railrisk/models/ata/track_inputs.h"

namespace railrisk {

/// One that is stored goes to `track_pairs` if the index uses it, and to `segments` if not.
using TrackField = Field<TrackInputs, AtaTrack, AtaInput>;

/// Every field of the input `tracks`, in the order of the reference and of the stored columns.
const std::vector<TrackField>& track_fields();
const TrackField& track_field(AtaInput input);

}  // namespace railrisk
