#include "railrisk/jobs/crossings/crossings.h"

namespace railrisk {

namespace {

Results run_crossings(JobContext& context) {
  context.feedback().phase("Reading crossings", 0, 0.45);
  CrossingSet set = read_crossings(context);
  context.feedback().phase("Scoring crossings", 0.45, 0.6);
  score_crossings(set, context);

  Results results;
  describe_crossings(set, results);
  results.tables.push_back(crossings_table(std::move(set)));
  return results;
}

}  // namespace

Job crossings_job() {
  return {.name = "crossings",
          .title = "Score level crossings",
          .help =
              "Predicts accidents, casualties and derailments at each level crossing, and ranks the "
              "crossings. Needs no tracks.",
          .inputs = {crossings_input(true), accidents_input()},
          .settings = crossing_settings(),
          .outputs = {crossings_layer()},
          .run = run_crossings};
}

}  // namespace railrisk
