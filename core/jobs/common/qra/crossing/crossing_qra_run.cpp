#include "railrisk/jobs/common/qra/crossing/crossing_qra_run.h"

#include <fmt/format.h>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

Calibration calibration_for(const CrossingSet& set, const CrossingQraModel& model, JobContext& context) {
  if (!context.has("reference") && !context.has("factors")) return {};
  CalibratedHazard hazard{.name = std::string(crossing_event_tree)};
  for (const std::size_t event : model.causes()) hazard.causes.push_back(model.trees().events[event].name);
  for (const TreeScenario& scenario : model.event_tree().scenarios) hazard.scenarios.push_back(scenario.name);
  std::vector<std::string> ids;
  ids.reserve(set.crossings.size());
  for (const Crossing& crossing : set.crossings) ids.push_back(crossing.id);
  Calibration calibration = read_calibration(context, {hazard}, ids);
  if (calibration.rate(crossing_event_tree)) {
    throw Error(
        fmt::format("{}: every row needs a cause. One rate for the whole hazard would make all classes of "
                    "crossing alike.",
                    context.readings().at("reference").label));
  }
  return calibration;
}

/// Says where a crossing lies outside what the model was made for.
void report_limits(const Records& records, const AssessedCrossing& crossing, const CrossingQraRules& rules,
                   bool anchored, Findings& findings) {
  const CrossingQraInputs& in = crossing.filled.inputs;
  const auto note = [&](const char* code, const char* field, std::string message) {
    Finding finding = records.finding(crossing.row, code, Action::Noted, std::move(message));
    finding.field = field;
    findings.add(std::move(finding));
  };
  if (!anchored && track_occupancy(rules, in.road_adt) > 1) {
    note("road_always_occupied", "road_adt",
         fmt::format("With {} vehicles a day, one is taken to be on the track at all times. More traffic "
                     "adds next to no risk in this model.",
                     in.road_adt));
  }
  if (in.speed.mps() > Speed::from_kmh(rules.lethality_kmh.back()).mps()) {
    note("lethality_extrapolated", "local_speed_kmh",
         fmt::format("Lethality is known up to {} km/h, and is extrapolated to {:.4g} km/h.",
                     rules.lethality_kmh.back(), in.speed.kmh()));
  }
  if (!crossing.result.sight_needed_m) {
    note("brakes_cannot_hold", "gradient_permille",
         fmt::format(
             "The brakes cannot stop the train on {} per mille. It is taken to hit at the local speed.",
             in.gradient_permille));
  }
  std::string warning = braking_range_warning(rules.braking, in.speed);
  if (!warning.empty()) note("outside_braking_range", "local_speed_kmh", std::move(warning));
}

/// Risk is in proportion to the collisions, so one assessment for one collision a year serves every anchor.
/// Returns the indicators with each of them.
std::vector<RiskIndicators> anchor_crossing(const Anchors& anchors, std::size_t i, double impact_factor,
                                            const RiskCriteria& criteria, const RiskBasis& basis,
                                            CrossingQra& result) {
  const std::vector<RiskOutcome> for_one = result.outcomes;
  std::vector<RiskIndicators> indicators;
  for (const Anchor& anchor : anchors.all) {
    const double collisions = anchor.collisions_per_year[i].mean * impact_factor;
    std::vector<RiskOutcome> outcomes = for_one;
    for (RiskOutcome& outcome : outcomes) outcome.per_year *= outcome.accident ? collisions : 1;
    indicators.push_back(risk_indicators(outcomes, basis, criteria));
    if (&anchor != &anchors.all[anchors.chosen]) continue;
    result.outcomes = std::move(outcomes);
    result.collisions_per_year = collisions;
  }
  return indicators;
}

}  // namespace

CrossingAdjustment adjustment_for(const std::string& id, const CrossingQraModel& model,
                                  const Calibration& calibration) {
  CrossingAdjustment adjustment;
  if (calibration.rates.empty() && calibration.factors.empty()) return adjustment;
  const auto factor = [&](ImpactOn on, std::string_view target) {
    return calibration.factors.factor(on, id, crossing_event_tree, target);
  };
  // A factor on all causes counts once, on the hazard: under an AND gate it would otherwise count twice.
  adjustment.hazard_factor = factor(ImpactOn::Frequency, "");
  for (const BasicEvent& event : model.trees().events) {
    adjustment.event_probabilities.push_back(calibration.rate(crossing_event_tree, event.name));
    adjustment.event_factors.push_back(
        adjustment.hazard_factor > 0 ? factor(ImpactOn::Frequency, event.name) / adjustment.hazard_factor
                                     : 1);
  }
  for (const TreeScenario& scenario : model.event_tree().scenarios)
    adjustment.severity_factors.push_back(factor(ImpactOn::Severity, scenario.name));
  return adjustment;
}

std::vector<SettingSpec> crossing_qra_settings() {
  std::vector<SettingSpec> specs{fault_log_years_setting()};
  for (const auto& more : {crossing_qra_model_settings(), crossing_qra_default_settings(), anchor_settings(),
                           criteria_settings()}) {
    specs.insert(specs.end(), more.begin(), more.end());
  }
  return specs;
}

SharedCrossingQra run_crossing_qra(CrossingSet& set, JobContext& context, const CrossingQraSources& sources) {
  const LoadedTrees trees = load_trees(context, sources.trees, "crossing");
  const auto run = std::make_shared<CrossingQraRun>(
      CrossingQraRun{.trees = trees,
                     .model = CrossingQraModel(trees.analysis, crossing_qra_rules(context.settings())),
                     .crs = set.records.crs,
                     .source_columns = set.records.source_columns});
  std::vector<FilledCrossing> filled = fill_crossing_qra_inputs(set, context);
  const bool anchored = is_anchored(context.settings());
  if (anchored) share_inputs_with_formula(set, filled, context.settings());
  if (anchored || sources.always_scored) score_crossings(set, context);
  if (anchored) take_traffic_from_formula(set, filled);
  const Anchors anchors = anchored ? find_anchors(set, context) : Anchors();
  if (context.has("faults")) {
    const FailureRates& rates = run->rates.emplace(read_failure_rates(context, run->model, filled));
    run->model = CrossingQraModel(
        TreeAnalysis(with_failure_rates(run->model.trees(), rates), context.feedback()), run->model.rules());
  }
  const CrossingQraModel& model = run->model;
  if (sources.calibrated) run->calibration = calibration_for(set, model, context);

  const auto sites =
      std::make_shared<QraSites>(QraSites{.type = "crossing", .criteria = risk_criteria(context.settings())});
  for (const TreeScenario& scenario : model.event_tree().scenarios)
    sites->kinds.push_back({scenario.name, std::string(crossing_event_tree), scenario.label});
  sites->sites.resize(filled.size());
  run->crossings.resize(filled.size());
  std::vector<std::vector<RiskIndicators>> by_anchor(filled.size());
  std::vector<double> impact_factors(filled.size());
  parallel_for(filled.size(), context.feedback(), [&](std::size_t i) {
    const Crossing& source = set.crossings[i];
    AssessedCrossing& crossing = run->crossings[i];
    crossing.row = source.row;
    if (!source.positions.empty()) crossing.position = source.positions.front();
    crossing.filled = std::move(filled[i]);
    CrossingAdjustment adjustment = adjustment_for(source.id, model, run->calibration);
    if (anchored) adjustment.collisions_per_year = 1;
    crossing.result = model.assess(crossing.filled.inputs, adjustment);
    report_limits(set.records, crossing, model.rules(), anchored, context.findings());

    QraSite& site = sites->sites[i];
    site.id = source.id;
    site.basis.exposed = crossing.filled.people_exposed;
    if (anchored) {
      impact_factors[i] = adjustment.hazard_factor;
      by_anchor[i] =
          anchor_crossing(anchors, i, impact_factors[i], sites->criteria, site.basis, crossing.result);
      const auto [best, worst] = std::ranges::minmax(by_anchor[i], {}, &RiskIndicators::verdict);
      crossing.verdict_range = {best.verdict, worst.verdict};
      crossing.collisions = rate_estimate(
          {crossing.result.collisions_per_year, anchors.all[anchors.chosen].collisions_per_year[i].shape});
    }
    site.outcomes = std::move(crossing.result.outcomes);
    site.indicators =
        anchored ? by_anchor[i][anchors.chosen] : risk_indicators(site.outcomes, site.basis, sites->criteria);
  });
  for (std::size_t a = 0; a < anchors.all.size(); ++a) {
    const Anchor& anchor = anchors.all[a];
    AnchorTotals& totals =
        run->anchors.emplace_back(AnchorTotals{anchor.name, anchor.description, a == anchors.chosen});
    for (std::size_t i = 0; i < by_anchor.size(); ++i) {
      totals.collisions_per_year += anchor.collisions_per_year[i].mean * impact_factors[i];
      totals.fwi_per_year += by_anchor[i][a].fwi_per_year;
      ++totals.verdicts.at(static_cast<std::size_t>(by_anchor[i][a].verdict));
    }
  }
  run->sites = sites;
  return run;
}

}  // namespace railrisk
