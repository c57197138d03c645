#include "railrisk/jobs/assess/segment_crossings.h"

#include <algorithm>

namespace railrisk {

namespace {

constexpr const char* trees_name = "crossing-trees";

}  // namespace

void declare_segment_crossings(Job& assess) {
  InputSpec& crossings = *std::ranges::find(assess.inputs, "crossings", &InputSpec::name);
  crossings.help += " With class and sight_distance_m they also get the risk of crossing-qra.";
  const std::vector<FieldSpec> fields = crossing_qra_fields();
  crossings.fields.insert(crossings.fields.end(), fields.begin(), fields.end());
  assess.inputs.push_back(fault_log_input());
  assess.inputs.push_back(trees_input(trees_name, "crossing"));
  assess.inputs.back().title = "Fault and event trees of crossings";
  const std::vector<SettingSpec> settings = crossing_qra_settings();
  assess.settings.insert(assess.settings.end(), settings.begin(), settings.end());
  SegmentQra::append_columns(assess.outputs.front(), "crossing");
  for (const LayerSpec& layer : {crossing_risk_layer(), crossing_causes_layer(), failure_rates_layer(),
                                 scenarios_layer(), crossing_anchors_layer()}) {
    if (std::ranges::count(assess.outputs, layer.name, &LayerSpec::name) == 0)
      assess.outputs.push_back(layer);
  }
}

void check_segment_crossing_inputs(const JobContext& context) {
  if ((context.has("faults") || context.has(trees_name)) && !context.has("crossings"))
    throw UsageError("A fault log or crossing trees were given, but no crossings for them to apply to.");
}

SharedCrossingQra score_with_qra_if_given(CrossingSet& crossings, JobContext& context) {
  const auto has = [&](const char* field) { return crossings.records.field(field).in_source(); };
  if (has("class") && has("sight_distance_m"))
    return run_crossing_qra(crossings, context, {.trees = trees_name, .always_scored = true});
  if (context.has("faults") || context.has(trees_name)) {
    throw Error(
        "A fault log and crossing trees apply only to crossings that have the columns class and "
        "sight_distance_m.");
  }
  if (has("sight_distance_m")) {
    context.feedback().warn(
        "The crossings have a sight distance but no column class, so they get no quantitative risk.");
  }
  score_crossings(crossings, context);
  return nullptr;
}

void add_segment_crossings(const SharedCrossingQra& run, const Joins& joins, Assessment& assessment,
                           QraResults& qra) {
  SegmentQra shares("crossing", assessment.segments.all.size());
  for (std::size_t i = 0; i < joins.size(); ++i) {
    const RiskIndicators& risk = run->sites->sites[i].indicators;
    const std::vector<Segment*> meeting = segments_at_crossing(joins[i], assessment.segments);
    for (const Segment* segment : meeting) {
      shares.add(assessment.segments, *segment, risk.fwi_per_year / static_cast<double>(meeting.size()),
                 risk.verdict, run->sites->criteria);
    }
  }
  assessment.qra.push_back(std::move(shares));
  qra.results.tables.push_back(crossing_risk_table(run));
  qra.results.tables.push_back(crossing_causes_table(run));
  describe_crossing_qra(*run, qra.results);
  qra.sites.push_back(run->sites);
}

}  // namespace railrisk
