// The job `trees`: the probabilities, minimal cut sets and causes of fault and event trees, for one case.
// Guarantees: the limit on the number of listed cut sets changes no probability.
// Does not handle: sites, severity or verdicts (the `*-qra` jobs).

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/layout.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/common/trees/chosen_trees.h"

namespace railrisk {

namespace {

struct GateRow {
  std::string gate;
  std::string label;
  bool top = false;
  double probability = 0;
  std::optional<double> per_year;
  std::optional<double> cut_sets;
};

struct CauseRow {
  std::string gate;
  std::string event;
  std::string label;
  double probability = 0;
  double share = 0;
  double birnbaum = 0;
};

struct CutSetRow {
  std::string gate;
  std::string events;
  std::size_t size = 0;
  double probability = 0;
};

struct SequenceRow {
  std::string event_tree;
  std::string scenario;
  std::string label;
  std::string path;
  double conditional = 0;
  double probability = 0;
  std::optional<double> per_year;
};

constexpr const char* per_year_help = "The probability times the file's demands_per_year; null without that.";

Layout<GateRow> gates_layout() {
  return Layout<GateRow>("gates", Shape::None, "Each gate of the fault trees.")
      .add("gate", "Gate", "Its name.", &GateRow::gate)
      .add("label", "Description", "In words.", &GateRow::label)
      .add("is_top", "Top event", "It feeds no other gate, or begins an event tree.", &GateRow::top)
      .add("probability", "Probability", "Exact, for one demand.", &GateRow::probability)
      .add("frequency_per_year", "Frequency (a year)", per_year_help, &GateRow::per_year)
      .add("cut_set_count", "Minimal cut sets", "How many a top event has, listed or not.",
           &GateRow::cut_sets);
}

Layout<CauseRow> causes_layout() {
  return Layout<CauseRow>("tree_causes", Shape::None, "How much each event matters to each top event.")
      .add("gate", "Top event", "Its name.", &CauseRow::gate)
      .add("event", "Event", "Its name.", &CauseRow::event)
      .add("label", "Description", "In words.", &CauseRow::label)
      .add("probability", "Probability", "The event's, for one demand.", &CauseRow::probability)
      .add("share", "Share", "The part of the top event's probability that goes if this event cannot occur.",
           &CauseRow::share)
      .add("birnbaum", "Birnbaum importance",
           "The top event's probability if this event occurs, less that if it does not.",
           &CauseRow::birnbaum);
}

Layout<CutSetRow> cut_sets_layout() {
  return Layout<CutSetRow>("cut_sets", Shape::None,
                           "The smallest sets of events that cause each top event, the most probable first.")
      .add("gate", "Top event", "Its name.", &CutSetRow::gate)
      .add("events", "Events", "Their names, with commas between.", &CutSetRow::events)
      .add("event_count", "Order", "How many events must occur together.", &CutSetRow::size)
      .add("probability", "Probability", "That they all occur.", &CutSetRow::probability);
}

Layout<SequenceRow> sequences_layout() {
  return Layout<SequenceRow>("sequences", Shape::None, "Each path through the event trees.")
      .add("event_tree", "Event tree", "Its name.", &SequenceRow::event_tree)
      .add("scenario", "Scenario", "Its name.", &SequenceRow::scenario)
      .add("label", "Description", "In words.", &SequenceRow::label)
      .add("path", "Path", "The questions and their answers.", &SequenceRow::path)
      .add("conditional_probability", "Conditional probability", "Given the initiator.",
           &SequenceRow::conditional)
      .add("probability", "Probability", "Of the initiator and the path together, for one demand.",
           &SequenceRow::probability)
      .add("frequency_per_year", "Frequency (a year)", per_year_help, &SequenceRow::per_year);
}

std::optional<double> times_a_year(const TreeModel& model, double probability) {
  return model.demands_per_year ? std::optional(*model.demands_per_year * probability) : std::nullopt;
}

CutSetRow cut_set_row(const TreeModel& model, const std::string& gate, const CutSet& set) {
  std::vector<std::string> names;
  names.reserve(set.events.size());
  for (const std::size_t event : set.events) names.push_back(model.events[event].name);
  return {gate, join(names, ", "), names.size(), set.probability};
}

void add_fault_trees(const ChosenTrees& chosen, const JobContext& context, Results& results) {
  const TreeAnalysis& analysis = chosen.trees.analysis;
  const TreeModel& model = analysis.model();
  const auto most = static_cast<std::size_t>(context.settings().whole("trees.max_cut_sets"));
  std::vector<std::string> tops = top_gates(model);
  for (const EventTree& tree : model.event_trees) tops.push_back(tree.initiator);
  std::vector<GateRow> gates;
  std::vector<CauseRow> causes;
  std::vector<CutSetRow> cut_sets;
  for (const TreeGate& gate : model.gates) {
    context.feedback().throw_if_cancelled();
    const double probability = analysis.probability(gate.name, chosen.p);
    gates.push_back({gate.name, gate.label, std::ranges::count(tops, gate.name) > 0, probability,
                     times_a_year(model, probability)});
    if (!gates.back().top) continue;
    for (const CauseShare& cause : analysis.shares(gate.name, chosen.p)) {
      const BasicEvent& event = model.events[cause.event];
      causes.push_back(
          {gate.name, event.name, event.label, chosen.p[cause.event], cause.share, cause.birnbaum});
    }
    const CutSets found = analysis.cut_sets(gate.name, chosen.p, most, context.feedback());
    gates.back().cut_sets = found.count;
    for (const CutSet& set : found.sets) cut_sets.push_back(cut_set_row(model, gate.name, set));
    results.summary.push_back(fmt::format("{}: probability {:.6g}, {} minimal cut set{}", gate.name,
                                          probability, found.count, found.count == 1 ? "" : "s"));
    if (found.count > static_cast<double>(most)) {
      results.summary.back() +=
          fmt::format(", of which the {} most probable are listed (trees.max_cut_sets)", most);
    }
  }
  results.tables.push_back(gates_layout().bind(std::move(gates)));
  results.tables.push_back(causes_layout().bind(std::move(causes)));
  results.tables.push_back(cut_sets_layout().bind(std::move(cut_sets)));
}

void add_event_trees(const ChosenTrees& chosen, Results& results) {
  const TreeAnalysis& analysis = chosen.trees.analysis;
  const TreeModel& model = analysis.model();
  std::vector<SequenceRow> rows;
  for (std::size_t t = 0; t < model.event_trees.size(); ++t) {
    const EventTree& tree = model.event_trees[t];
    const double start = analysis.probability(tree.initiator, chosen.p);
    const std::vector<double> conditional = analysis.scenario_probabilities(t, chosen.p);
    for (std::size_t s = 0; s < conditional.size(); ++s) {
      const TreeScenario& scenario = tree.scenarios[s];
      std::vector<std::string> steps;
      steps.reserve(scenario.path.size());
      for (const auto& [question, answer] : scenario.path)
        steps.push_back(fmt::format("{} = {}", question, answer));
      const double probability = start * conditional[s];
      rows.push_back({tree.name, scenario.name, scenario.label, join(steps, ", "), conditional[s],
                      probability, times_a_year(model, probability)});
    }
  }
  results.tables.push_back(sequences_layout().bind(std::move(rows)));
}

Results run_trees(JobContext& context) {
  context.feedback().phase("Solving trees", 0, 0.6);
  const ChosenTrees chosen = choose_trees(context);
  Results results;
  add_fault_trees(chosen, context, results);
  add_event_trees(chosen, results);
  describe_trees(chosen.trees, "trees", results);
  return results;
}

}  // namespace

Job trees_job() {
  Job job{.name = "trees",
          .title = "Solve fault and event trees",
          .help =
              "Gives the exact probability of each gate and scenario, the minimal cut sets, and each cause's "
              "share, for the shipped trees or your own.",
          .outputs = {gates_layout().spec(), causes_layout().spec(), cut_sets_layout().spec(),
                      sequences_layout().spec()},
          .run = run_trees};
  add_tree_choice(job);
  job.settings.push_back(
      {.key = "trees.max_cut_sets",
       .default_value = 10000.0,
       .help = "The most minimal cut sets listed for one top event. It changes no probability.",
       .min = 1,
       .max = 1e6,
       .whole = true});
  return job;
}

}  // namespace railrisk
