#pragma once

#include <vector>

#include "railrisk/base/field.h"
#include "railrisk/jobs/common/crossings/crossing.h"

namespace railrisk {

using CrossingField = Field<CrossingInputs, CrossingFactors, CrossingInput>;

/// Every field of the input `crossings`, in the order of the reference and of the stored columns.
const std::vector<CrossingField>& crossing_fields();
const CrossingField& crossing_field(CrossingInput input);

}  // namespace railrisk
