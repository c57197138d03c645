// The job `crossings`: predicts accidents, casualties and derailments at level crossings, and ranks them.
// Guarantees: it reads and scores with the same steps as `assess`, those of common/crossings.
// Does not handle: tracks, climate zones or regions.

#include "railrisk/jobs/common/crossings/crossings.h"

namespace railrisk {

namespace {

Results run_crossings(JobContext& context) {
  context.feedback().phase("Reading crossings", 0, 0.45);
  CrossingSet set = read_crossings(context);
  context.feedback().phase("Scoring crossings", 0.45, 0.6);
  score_crossings(set, context);

  Results results;
  add_crossing_results(std::move(set), results);
  return results;
}

}  // namespace

Job crossings_job() {
  std::vector<LayerSpec> outputs = local_fit_layers();
  outputs.insert(outputs.begin(), crossings_layer());
  for (LayerSpec& layer : forecast_layers()) outputs.push_back(std::move(layer));
  return {.name = "crossings",
          .title = "Score level crossings",
          .help =
              "Predicts accidents, casualties and derailments at each level crossing, and ranks the "
              "crossings. Needs no tracks.",
          .inputs = {crossings_input(true), accidents_input()},
          .options = local_fit_options(),
          .settings = crossing_settings(),
          .outputs = std::move(outputs),
          .run = run_crossings};
}

}  // namespace railrisk
