// The job `line-qra`: the risk to passengers along a line, and its verdict, from a table of sections, from
// tracks, or from the results of `assess`.
// Guarantees: a section without passenger trains gets no verdict, and its length is reported. Where the
// number of tracks is unknown, a second track is assumed and marked. Does not handle: safety measures in
// tunnels (`tunnel-qra`), or level crossings (`crossing-qra`).

#include <fmt/format.h>

#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/jobs/common/trees/tree_input.h"
#include "railrisk/jobs/line_qra/line_inputs.h"
#include "railrisk/jobs/line_qra/line_risk.h"

namespace railrisk {

namespace {

LineSet read_line(JobContext& context) {
  LineSet set = context.has("sections") ? read_table_sections(context)
                : context.has("tracks") ? read_track_sections(context)
                                        : read_assessed_sections(context);
  set.make_ids_distinct();
  if (!set.sites.empty()) return set;
  const auto reading = context.readings().find(set.input);
  throw Error(fmt::format(
      "{}: {}", reading != context.readings().end() ? reading->second.label : context.input(set.input).path,
      set.input == "sections"
          ? "no row has both a length and passenger trains. Give length_m, length_km or lines, and "
            "trains_per_day above 0."
          : "no main track or siding has passenger trains. Give their number in trains_passenger."));
}

Results run_line_qra(JobContext& context) {
  if (int{context.has("sections")} + int{context.has("tracks")} + int{context.has("results")} != 1)
    throw UsageError("The job line-qra needs one of --sections, --tracks and --results, and only one.");
  const Settings& settings = context.settings();
  context.feedback().phase("Reading the line", 0, 0.4);
  Results results;
  const LoadedTrees trees = load_trees(context, "trees", "line");
  describe_trees(trees, "line", results);
  LineModel model(trees.analysis, settings.number("tunnel.injured_per_death"),
                  settings.number("tunnel.second_train_share"));
  LineSet set = read_line(context);
  std::vector<std::string> ids;
  ids.reserve(set.sites.size());
  for (const LineSite& site : set.sites) ids.push_back(site.section.id);
  const Calibration calibration = read_calibration(context, calibrated_hazards(model), ids);
  calibrate_trees(model, calibration);

  context.feedback().phase("Assessing the line", 0.4, 0.6);
  const SharedLineRisk risk = assess_line(std::move(model), std::move(set), context);
  results.tables = {line_risk_table(risk), scenarios_table({risk->qra}), line_causes_table(risk)};
  describe_line(*risk, calibration, trees.shipped, settings, results);
  describe_calibration(calibration, results);
  return results;
}

}  // namespace

Job line_qra_job() {
  Job job{
      .name = "line-qra",
      .title = "Quantitative risk along a line",
      .help =
          "Works out the risk to passengers from derailment, collision and fire on each section of a line, "
          "and judges it for each km of track. Takes a table of sections, tracks, or the results of assess.",
      .inputs = {line_sections_input(), line_tracks_input(), assessed_results_input(),
                 trees_input("trees", "line"), reference_input("train-km"), factors_input()},
      .outputs = {line_risk_layer(), scenarios_layer(), line_causes_layer(), reference_rates_layer(),
                  impact_factors_layer()},
      .run = run_line_qra};
  for (const auto& group : {line_settings(), calibration_settings(), track_settings()})
    job.settings.insert(job.settings.end(), group.begin(), group.end());
  return job;
}

}  // namespace railrisk
