#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/track_quality/degradation.h"

namespace railrisk {

struct RunSource {
  std::string input;  ///< "runs" or "later"
  std::string label;
  std::optional<std::string> date;
  bool gauge_assumed = false;
};

struct SurveyRuns {
  AlignedRuns aligned;
  std::vector<RunSource> sources;  ///< One for each run.

  Finding finding(std::size_t run, std::string code, Action action, std::string message) const {
    return {.input = sources[run].input,
            .code = std::move(code),
            .action = action,
            .message = std::move(message),
            .feature_id = aligned.runs[run].name};
  }
};

InputSpec recording_runs_input(bool later);

/// Two runs or more, in the order of time. They are not yet aligned.
SurveyRuns read_survey_runs(JobContext& context);

}  // namespace railrisk
