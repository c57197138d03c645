#pragma once

#include "railrisk/jobs/track_quality/survey_runs.h"

namespace railrisk {

InputSpec track_characteristics_input();

/// What the input says of each range, in its order; nothing without the input.
std::vector<CharacterRange> read_track_characteristics(const SurveyRuns& survey, JobContext& context);

}  // namespace railrisk
