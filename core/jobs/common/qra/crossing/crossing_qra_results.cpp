// The functions of crossing_qra_run.h that make tables and the summary.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/common/qra/crossing/crossing_qra_run.h"

namespace railrisk {

namespace {

using Text = std::optional<std::string_view>;

struct RiskRow {
  const CrossingQraRun* run = nullptr;
  std::size_t at = 0;

  const AssessedCrossing& crossing() const { return run->crossings[at]; }
  const CrossingQraInputs& in() const { return crossing().filled.inputs; }
  const CrossingQra& out() const { return crossing().result; }
  std::string_view id() const { return run->sites->sites[at].id; }
  const BasicEvent& event(const CrossingCause& cause) const { return run->model.trees().events[cause.event]; }
};

struct CrossingCauseRow {
  RiskRow of;
  const CrossingCause* cause = nullptr;
};

/// Without the noise of the trip through m/s.
double tidy_kmh(Speed speed) { return std::round(speed.kmh() * 1e9) / 1e9; }

/// The layout keeps `run` alive. It is null when only the spec is wanted.
Layout<RiskRow> risk_layout(const SharedCrossingQra& run) {
  using R = const RiskRow&;
  return Layout<RiskRow>("crossing_risk", Shape::Points,
                         "Each crossing with its risk and verdict, followed by the source's own columns. A "
                         "table if the source has no positions.")
      .add("id", "Crossing", "Its id, else its feature number.", [run](R r) { return r.id(); })
      .add("class", "Protection class", "From 1 to 7.", [](R r) { return r.in().protection_class; })
      .add("protection", "Protection", "The class in words.",
           [](R r) -> std::string_view { return r.run->model.protection(r.in().protection_class).label; })
      .add("local_speed_kmh", "Local speed (km/h)", "As used.", [](R r) { return tidy_kmh(r.in().speed); })
      .add("trains_per_day", "Trains a day", "As used.", [](R r) { return r.in().trains_per_day; })
      .add("sight_distance_m", "Sight distance (m)", "As used.", [](R r) { return r.in().sight_m; })
      .add("road_adt", "Road vehicles a day", "As used.", [](R r) { return r.in().road_adt; })
      .add("gradient_permille", "Gradient (per mille)", "As used.",
           [](R r) { return r.in().gradient_permille; })
      .add("passengers", "People on a train", "As used.", [](R r) { return r.in().passengers; })
      .add("people_exposed", "People exposed", "As used for individual risk.",
           [](R r) { return r.crossing().filled.people_exposed; })
      .add("assumed", "Assumed inputs", "The fields that an estimate or a default stood in for.",
           [](R r) { return fmt::format("{}", fmt::join(r.crossing().filled.assumed, ",")); })
      .add("hazards_per_year", "Hazardous passages (a year)", "The fault tree's top event.",
           [](R r) { return r.out().hazards_per_year; })
      .add("main_cause", "Main cause", "The event with the largest share of them.",
           [](R r) { return r.out().causes.empty() ? Text() : Text(r.event(r.out().causes.front()).label); })
      .add("collisions_per_year", "Collisions (a year)",
           "From the anchor. From the trees: the scenarios in which a moving train hits a vehicle.",
           [](R r) { return r.out().collisions_per_year; })
      .add("impact_kmh", "Impact speed (km/h)", "After braking from first sight; 0 if the train stops short.",
           [](R r) { return tidy_kmh(r.out().impact); })
      .add("stops_in_time", "Stops in time", "A braking train stops short of the crossing.",
           [](R r) { return r.out().impact == Speed(); })
      .add("safe_speed_kmh", "Highest safe speed (km/h)",
           "The highest from which a train stops within the sight distance, rounded down to 0.01.",
           [](R r) { return std::floor(r.out().safe_speed.kmh() * 100) / 100; })
      .add("sight_needed_m", "Sight distance needed (m)",
           "To react and stop from the local speed, rounded up to 0.01. Null if the brakes cannot hold the "
           "train.",
           [](R r) {
             const std::optional<double> needed = r.out().sight_needed_m;
             return needed ? std::optional(std::ceil(*needed * 100) / 100) : std::nullopt;
           });
}

Layout<RiskRow> anchored_columns(const SharedCrossingQra& run) {
  using R = const RiskRow&;
  const auto end = [](double Estimate::*member) {
    return [member](R r) {
      const std::optional<Estimate>& collisions = r.crossing().collisions;
      return collisions ? std::optional(*collisions.*member) : std::nullopt;
    };
  };
  const auto verdict = [run](bool worst) {
    return [run, worst](R r) {
      const auto& range = r.crossing().verdict_range;
      return range ? Text(word_of(worst ? range->second : range->first)) : Text();
    };
  };
  return Layout<RiskRow>("", Shape::None, "")
      .add("collisions_low", "Collisions, low (a year)",
           "The lower end of the 90 % interval, given the anchor. Null for the trees.", end(&Estimate::low))
      .add("collisions_high", "Collisions, high (a year)", "The upper end of that interval.",
           end(&Estimate::high))
      .add("best_verdict", "Best verdict", "The best that any anchor of crossing_anchors gives.",
           verdict(false))
      .add("worst_verdict", "Worst verdict", "The worst that any of them gives.", verdict(true));
}

Layout<AnchorTotals> crossing_anchors_layout() {
  using R = const AnchorTotals&;
  return Layout<AnchorTotals>("crossing_anchors", Shape::None,
                              "How the verdicts move with the source of the collision frequency.")
      .add("anchor", "Anchor", "Its name in the setting crossing_qra.anchor.", &AnchorTotals::name)
      .add("description", "Description", "In words.", &AnchorTotals::description)
      .add("used", "Used", "The other layers come from this one.", &AnchorTotals::used)
      .add("collisions_per_year", "Collisions (a year)", "At all crossings.",
           &AnchorTotals::collisions_per_year)
      .add("fwi_per_year", "FWI (a year)", "At all crossings.", &AnchorTotals::fwi_per_year)
      .add("acceptable", "Acceptable", "Crossings with this verdict.", [](R r) { return r.verdicts[0]; })
      .add("tolerable", "Tolerable", "Crossings with this verdict.", [](R r) { return r.verdicts[1]; })
      .add("intolerable", "Intolerable", "Crossings with this verdict.", [](R r) { return r.verdicts[2]; });
}

void describe_anchors(const CrossingQraRun& run, Results& results) {
  const AnchorTotals& used = *std::ranges::find(run.anchors, true, &AnchorTotals::used);
  results.summary.push_back(
      fmt::format("{:.3g} collisions a year, anchored to {}", used.collisions_per_year, used.description));
  results.notes.emplace_back("crossing.anchor", used.name);
  for (const AnchorTotals& other : run.anchors) {
    if (other.used) continue;
    results.summary.push_back(fmt::format(
        "  With the anchor '{}': {:.3g} collisions; {} acceptable, {} tolerable, {} intolerable", other.name,
        other.collisions_per_year, other.verdicts[0], other.verdicts[1], other.verdicts[2]));
  }
  if (run.rates || !run.calibration.rates.empty() || !run.calibration.factors.empty()) {
    results.summary.emplace_back(
        "Rates and factors of single causes change the hazardous passages, but not the anchored risk. For "
        "that, set crossing_qra.frequency=trees");
  }
  results.tables.push_back(crossing_anchors_layout().bind(run.anchors));
}

Layout<CrossingCauseRow> crossing_causes_layout(const SharedCrossingQra& run) {
  using R = const CrossingCauseRow&;
  return Layout<CrossingCauseRow>("crossing_causes", Shape::None,
                                  "The causes of each crossing's hazardous passages, the largest first. One "
                                  "whose removal alone changes nothing has no row.")
      .add("site_id", "Crossing", "Its id.", [run](R r) { return r.of.id(); })
      .add("event", "Event", "Its name in the trees.",
           [](R r) -> std::string_view { return r.of.event(*r.cause).name; })
      .add("label", "Description", "In words.",
           [](R r) -> std::string_view { return r.of.event(*r.cause).label; })
      .add("probability", "Probability", "For one train's passage; 1 for equipment that is absent.",
           [](R r) { return r.cause->probability; })
      .add("share", "Share", "The part of the hazardous passages that goes if this event cannot occur.",
           [](R r) { return r.cause->share; });
}

void note_assumptions(const CrossingQraRun& run, Results& results) {
  const CrossingQraRules& rules = run.model.rules();
  const auto note = [&](const char* key, std::string text) {
    results.notes.emplace_back(fmt::format("crossing.assumption.{}", key), std::move(text));
  };
  note("impact_speed", fmt::format("The driver sees the vehicle at the sight distance, and brakes after {} "
                                   "s. A speed or sight distance is safe if the train then stops short.",
                                   rules.braking.reaction_s));
  if (!run.anchors.empty()) {
    note("level",
         fmt::format(
             "Collisions are anchored to {}. In {:.0f} % of them the vehicle enters too late for braking.",
             std::ranges::find(run.anchors, true, &AnchorTotals::used)->description,
             100 * rules.late_entry_share));
  } else if (run.trees.shipped) {
    note("level",
         "The shipped trees are not fitted to accidents. At gated crossings in Texas they expect over 100 "
         "times fewer collisions than were recorded.");
  }
  note("stopping_first", "A local speed of 0 means that every train stops first, and gives no risk.");
  note("lethality", fmt::format("Lethality above {} km/h is extrapolated on a straight line.",
                                rules.lethality_kmh.back()));
  note("faults", rules.faults_meet_all_trains
                     ? "Every train meets failed equipment until it is repaired."
                     : "One train meets failed equipment on each day that it is out of order (Eq. 4.14).");
  note("inputs",
       "The inputs that a crossing lists in `assumed` come from its device, its timetable speed, "
       "crossing_qra.road_traffic_adt or crossing_qra.defaults.");
}

}  // namespace

LayerSpec crossing_risk_layer() {
  return around_indicators(risk_layout(nullptr).spec(), anchored_columns(nullptr).spec());
}

LayerSpec crossing_anchors_layer() { return crossing_anchors_layout().spec(); }

LayerSpec crossing_causes_layer() { return crossing_causes_layout(nullptr).spec(); }

ResultTable crossing_risk_table(const SharedCrossingQra& run) {
  std::vector<RiskRow> rows;
  rows.reserve(run->crossings.size());
  for (std::size_t i = 0; i < run->crossings.size(); ++i) rows.push_back({run.get(), i});
  ResultTable table =
      around_indicators(risk_layout(run).bind(rows), run->sites, anchored_columns(run).bind(rows));
  append_source_columns(table, run->source_columns,
                        [run](std::size_t row) { return run->crossings[row].row; });
  if (!run->crs.known()) {
    table.spec.shape = Shape::None;
    return table;
  }
  table.crs = run->crs;
  table.geometry = [run](std::size_t row, Geometry& out) {
    out.lines.clear();
    out.polygons.clear();
    out.points.clear();
    if (const std::optional<Point>& position = run->crossings[row].position) out.points.push_back(*position);
  };
  return table;
}

ResultTable crossing_causes_table(const SharedCrossingQra& run) {
  std::vector<CrossingCauseRow> rows;
  for (std::size_t i = 0; i < run->crossings.size(); ++i) {
    for (const CrossingCause& cause : run->crossings[i].result.causes)
      rows.push_back({{run.get(), i}, &cause});
  }
  return crossing_causes_layout(run).bind(std::move(rows));
}

void describe_crossing_qra(const CrossingQraRun& run, Results& results) {
  std::size_t too_fast = 0;
  std::size_t on_assumption = 0;
  double collisions = 0;
  std::map<std::string, std::size_t>& assumed = results.assumed["crossing_risk"];
  for (const AssessedCrossing& crossing : run.crossings) {
    if (crossing.result.impact.mps() > 0) {
      ++too_fast;
      const auto decides = [](std::string_view field) {
        return field == "sight_distance_m" || field == "local_speed_kmh";
      };
      on_assumption += std::ranges::any_of(crossing.filled.assumed, decides) ? 1 : 0;
    }
    collisions += crossing.result.collisions_per_year;
    for (const std::string_view field : crossing.filled.assumed) ++assumed[std::string(field)];
  }
  describe_qra(*run.sites, results);
  results.summary.push_back(fmt::format(
      "At {} of {} crossings a train cannot stop within sight{}", too_fast, run.crossings.size(),
      on_assumption > 0 ? fmt::format(", at {} of them by an assumed sight distance or speed", on_assumption)
                        : ""));
  if (run.anchors.empty()) {
    results.summary.push_back(fmt::format(
        "The trees expect {:.4g} collisions a year in all. Compare that with your record{}", collisions,
        run.trees.shipped ? ": at protected crossings the shipped trees can be over 100 times too low" : ""));
  } else {
    describe_anchors(run, results);
  }
  describe_trees(run.trees, "crossing", results);
  note_assumptions(run, results);
  if (run.rates) describe_failure_rates(*run.rates, results);
  describe_calibration(run.calibration, results);
}

}  // namespace railrisk
