// The job `crossing-qra`: the risk and the verdict of each level crossing, from fault and event trees. Its
// steps are in common/qra/crossing, because `assess` uses them too.
// Guarantees: a layer that has none of the model's main fields is refused, not judged from defaults alone.
// Does not handle: tracks, or ranks and back-tests of the accident forecast (the job `crossings`).

#include <fmt/format.h>

#include "railrisk/jobs/common/qra/crossing/crossing_qra_run.h"

namespace railrisk {

namespace {

/// A layer of bare points would get its verdicts from the defaults alone.
void require_some_input(const Records& records) {
  for (const char* field :
       {"class", "device", "local_speed_kmh", "sight_distance_m", "road_adt", "aadt", "road_traffic"}) {
    if (records.field(field).in_source()) return;
  }
  throw Error(
      fmt::format("{} has none of the columns class, local_speed_kmh, sight_distance_m and road_adt. Name "
                  "yours with --field crossings.class=COLUMN and so on.",
                  records.label));
}

Results run_crossing_qra_job(JobContext& context) {
  context.feedback().phase("Reading crossings", 0, 0.3);
  if (context.has("accidents") && !is_anchored(context.settings()))
    throw UsageError("With crossing_qra.frequency=trees, accidents play no part. Leave out one of the two.");
  CrossingSet set = read_crossings(context);
  require_some_input(set.records);
  context.feedback().phase("Solving the trees", 0.3, 0.6);
  const SharedCrossingQra run = run_crossing_qra(set, context, {.trees = "trees", .calibrated = true});
  Results results{
      .tables = {crossing_risk_table(run), scenarios_table({run->sites}), crossing_causes_table(run)}};
  describe_crossing_qra(*run, results);
  if (!run->anchors.empty() && run->anchors.front().name == "record") {
    if (set.history) describe_history(*set.history, results);
    describe_forecast(set, results);
    add_forecast_tables(std::move(set.forecast), results);
  }
  return results;
}

}  // namespace

Job crossing_qra_job() {
  Job job{
      .name = "crossing-qra",
      .title = "Quantify risk at a local railway's crossings",
      .help =
          "Works out each level crossing's fatalities and weighted injuries (FWI) a year, with its ALARP "
          "verdict, highest safe speed and the sight distance that it needs. Uses an accident history if "
          "there is one.",
      .inputs = {crossing_qra_input(), fault_log_input(), trees_input("trees", "crossing"),
                 reference_input("train passages over crossings"), factors_input(), accidents_input()},
      .options = {{.name = "fault-years", .setting = fault_log_years_setting().key}},
      .settings = crossing_qra_settings(),
      .outputs = {crossing_risk_layer(), scenarios_layer(), crossing_causes_layer(), failure_rates_layer(),
                  reference_rates_layer(), impact_factors_layer(), crossing_anchors_layer()},
      .run = run_crossing_qra_job};
  for (const auto& more : {calibration_settings(), crossing_settings()})
    job.settings.insert(job.settings.end(), more.begin(), more.end());
  for (LayerSpec& layer : forecast_layers()) job.outputs.push_back(std::move(layer));
  return job;
}

}  // namespace railrisk
