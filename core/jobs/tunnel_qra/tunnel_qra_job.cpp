// The job `tunnel-qra`: the risk and the verdict of each tunnel, from a table, from tracks, or from both. Its
// steps are in common/qra/tunnel, because `assess` uses them too.
// Guarantees: an input without any tunnel is an error, not an empty result.
// Does not handle: finding tunnels from elevation. A track must be flagged as one.

#include <fmt/format.h>

#include "railrisk/jobs/common/qra/tunnel/tunnel_fields.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_model_input.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_risk.h"
#include "railrisk/jobs/common/tracks/track_network.h"
#include "railrisk/jobs/common/trees/tree_input.h"

namespace railrisk {

namespace {

TunnelSet read_table_and_tracks(JobContext& context, const TunnelModel& model) {
  if (!context.has("tracks")) return read_tunnels(context, model, nullptr, nullptr);
  TrackSet tracks = read_tracks(context);
  const std::unique_ptr<const Network> network = build_network(tracks, context);
  return read_tunnels(context, model, &tracks, network.get());
}

Results run_tunnel_qra(JobContext& context) {
  if (!context.has("tunnels") && !context.has("tracks"))
    throw UsageError("The job tunnel-qra needs --tunnels, --tracks or both.");
  context.feedback().phase("Reading tunnels", 0, 0.45);
  Results results;
  TunnelModel model = load_tunnel_model(context, results, true);
  TunnelSet set = read_table_and_tracks(context, model);
  if (set.sites.empty()) {
    const bool table = context.has("tunnels");
    throw Error(fmt::format("{}: {}", context.readings().at(table ? "tunnels" : "tracks").label,
                            table ? "no row is a tunnel with a length. Give length_m, length_km or lines, "
                                    "and yes in the column tunnel if there is one."
                                  : "no main track or siding is flagged as a tunnel. Name the flag's column "
                                    "with --field tracks.tunnel=COLUMN."));
  }
  std::vector<std::string> ids;
  ids.reserve(set.sites.size());
  for (const TunnelSite& site : set.sites) ids.push_back(site.tunnel.id);
  const Calibration calibration = read_calibration(context, calibrated_hazards(model), ids);
  calibrate_trees(model, calibration);

  context.feedback().phase("Assessing tunnels", 0.45, 0.6);
  const SharedTunnelRisk risk = assess_tunnels(std::move(model), std::move(set), context);
  results.tables = {tunnel_risk_table(risk), scenarios_table({risk->qra}), tunnel_causes_table(risk)};
  describe_tunnels(*risk, results);
  describe_calibration(calibration, results);
  return results;
}

}  // namespace

Job tunnel_qra_job() {
  Job job{.name = "tunnel-qra",
          .title = "Quantitative risk of tunnels",
          .help =
              "Works out the risk of derailment, collision and fire in each tunnel, and judges it. Takes a "
              "table of tunnels, tracks that are flagged as tunnels, or both.",
          .inputs = {tunnels_input(), tracks_input(false), trees_input("trees", "tunnel"),
                     tunnel_measures_input(), reference_input("train-km"), factors_input(),
                     given_scenarios_input()},
          .options = {{"add", "tunnel.added_measures"}},
          .outputs = {tunnel_risk_layer(), scenarios_layer(), tunnel_causes_layer(), reference_rates_layer(),
                      impact_factors_layer()},
          .run = run_tunnel_qra};
  for (const auto& group : {tunnel_settings(), calibration_settings(), track_settings()})
    job.settings.insert(job.settings.end(), group.begin(), group.end());
  return job;
}

}  // namespace railrisk
