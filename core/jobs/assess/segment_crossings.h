#pragma once

#include "railrisk/jobs/assess/assessment.h"
#include "railrisk/jobs/assess/crossing_join.h"
#include "railrisk/jobs/common/qra/crossing/crossing_qra_run.h"

// The quantitative risk of crossings within the job `assess`.

namespace railrisk {

/// Adds the fields, inputs, settings, layers and columns to the job.
void declare_segment_crossings(Job& assess);

/// Throws UsageError for a fault log or trees without crossings.
void check_segment_crossing_inputs(const JobContext& context);

/// Scores joined crossings. Their quantitative risk is null unless they have columns for both `class` and
/// `sight_distance_m`.
SharedCrossingQra score_with_qra_if_given(CrossingSet& crossings, JobContext& context);

/// Shares each crossing's risk equally among the segment ends that meet at it, and adds its tables, notes and
/// summary to `qra`.
void add_segment_crossings(const SharedCrossingQra& run, const Joins& joins, Assessment& assessment,
                           QraResults& qra);

}  // namespace railrisk
