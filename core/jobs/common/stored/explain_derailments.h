#pragma once

#include "railrisk/jobs/common/stored/explanation.h"

namespace railrisk {

/// The starting figure of a row of `segments`, and each factor that the record gave it. None for a file of
/// version 0.1 or a repeated line.
std::optional<ExplainedGroup> explain_derailments(const ResultsFile& file, const StoredLayer& segment);

}  // namespace railrisk
