#include "railrisk/models/trees/tree_analysis.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "railrisk/base/error.h"
#include "railrisk/models/trees/decision_diagram.h"

namespace railrisk {

namespace {

using Id = DecisionDiagram::Id;
using Node = DecisionDiagram::Node;
constexpr Id never = DecisionDiagram::never;
constexpr Id always = DecisionDiagram::always;

struct CompiledScenario {
  Id path = always;    ///< With the initiator, if the tree is linked.
  double choices = 1;  ///< The product of the answers to choices.
};

struct CompiledEventTree {
  Id initiator = never;
  bool linked = false;  ///< A question shares an event with the initiator.
  std::vector<CompiledScenario> scenarios;
};

/// A model's gates and scenarios as one decision diagram.
struct TreeDiagram {
  std::vector<Node> nodes;
  std::vector<std::size_t> event_at;  ///< By level.
  std::map<std::string, Id, std::less<>> roots;
  std::vector<CompiledEventTree> event_trees;

  /// The probability of each node up to `last`.
  std::vector<double> values(Id last, std::span<const double> p) const {
    std::vector<double> value(std::max(last, always) + 1);
    value[always] = 1;
    for (Id id = always + 1; id <= last; ++id) {
      const Node& node = nodes[id];
      const double q = p[event_at[node.level]];
      value[id] = q * value[node.high] + (1 - q) * value[node.low];
    }
    return value;
  }
};

/// By level, whether the function depends on that variable.
std::vector<bool> support_of(const std::vector<Node>& nodes, Id root, std::size_t levels) {
  std::vector<bool> support(levels);
  std::vector<bool> reached(root + 1);
  reached[root] = true;
  for (Id id = root; id > always; --id) {
    if (!reached[id]) continue;
    support[nodes[id].level] = true;
    reached[nodes[id].high] = true;
    reached[nodes[id].low] = true;
  }
  return support;
}

class TreeCompiler {
 public:
  TreeCompiler(const TreeModel& model, const Feedback& feedback) : model_(model), diagram_(feedback) {}

  TreeDiagram compile() {
    // Variables are ordered as a walk from the top meets them, which keeps related events together.
    for (const std::string& top : top_gates(model_)) root(top);
    for (const EventTree& tree : model_.event_trees) made_.event_trees.push_back(event_tree(tree));
    for (const BasicEvent& event : model_.events) root(event.name);
    made_.nodes = diagram_.nodes();
    return std::move(made_);
  }

 private:
  Id root(const std::string& name) {
    if (const auto found = made_.roots.find(name); found != made_.roots.end()) return found->second;
    Id id = never;
    if (const auto event = find_part(model_.events, name)) {
      id = diagram_.variable(static_cast<std::uint32_t>(made_.event_at.size()));
      made_.event_at.push_back(*event);
    } else {
      id = gate(model_.gates[find_part(model_.gates, name).value()]);
    }
    made_.roots[name] = id;
    return id;
  }

  Id gate(const TreeGate& spec) {
    std::vector<Id> inputs;
    inputs.reserve(spec.inputs.size());
    for (const std::string& input : spec.inputs) inputs.push_back(root(input));
    // at_least[k]: k of the inputs from i on occur. Those before i can supply only i more.
    std::vector<Id> at_least(spec.needed + 1, never);
    at_least[0] = always;
    for (std::size_t i = inputs.size(); i-- > 0;) {
      for (std::size_t k = spec.needed; k > 0 && k + i >= spec.needed; --k) {
        at_least[k] = diagram_.if_then_else(inputs[i], at_least[k - 1], at_least[k]);
      }
    }
    return at_least.back();
  }

  bool share_an_event(Id a, Id b) const {
    const std::vector<bool> first = support_of(diagram_.nodes(), a, model_.events.size());
    const std::vector<bool> second = support_of(diagram_.nodes(), b, model_.events.size());
    for (std::size_t level = 0; level < first.size(); ++level) {
      if (first[level] && second[level]) return true;
    }
    return false;
  }

  CompiledEventTree event_tree(const EventTree& tree) {
    CompiledEventTree made{.initiator = root(tree.initiator)};
    for (const std::string& question : tree.questions) {
      if (!find_part(model_.choices, question) && share_an_event(root(question), made.initiator))
        made.linked = true;
    }
    for (const TreeScenario& scenario : tree.scenarios) {
      CompiledScenario step{.path = made.linked ? made.initiator : always};
      for (const auto& [question, answer] : scenario.path) {
        if (const auto choice = find_part(model_.choices, question)) {
          for (const auto& [name, probability] : model_.choices[*choice].answers) {
            if (name == answer) step.choices *= probability;
          }
        } else {
          const bool yes = answer == "yes";
          step.path = diagram_.if_then_else(root(question), yes ? step.path : never, yes ? never : step.path);
        }
      }
      made.scenarios.push_back(step);
    }
    return made;
  }

  const TreeModel& model_;
  DecisionDiagram diagram_;
  TreeDiagram made_;
};

/// Lists a family's sets by falling probability: follows the best path, and queues each turn not taken.
CutSets most_probable(const std::vector<Node>& nodes, Id family, const std::vector<std::size_t>& event_at,
                      std::span<const double> p, std::size_t most, const Feedback& feedback) {
  std::vector<double> count(nodes.size());
  std::vector<double> best(nodes.size(), -1);
  count[always] = best[always] = 1;
  for (Id id = always + 1; id < nodes.size(); ++id) {
    const Node& node = nodes[id];
    count[id] = count[node.high] + count[node.low];
    best[id] = std::max(p[event_at[node.level]] * best[node.high], best[node.low]);
  }

  struct Turn {
    Id at;
    CutSet so_far;
  };
  std::multimap<double, Turn, std::greater<>> turns;
  CutSets found{.count = count[family]};
  const auto queue = [&](Id at, const CutSet& so_far) {
    if (at == never) return;
    turns.emplace(so_far.probability * best[at], Turn{at, so_far});
    if (turns.size() > most) turns.erase(std::prev(turns.end()));
  };
  queue(family, {.probability = 1});
  while (!turns.empty() && found.sets.size() < most) {
    feedback.throw_if_cancelled();
    Turn turn = std::move(turns.extract(turns.begin()).mapped());
    while (turn.at != always) {
      const Node& node = nodes[turn.at];
      const std::size_t event = event_at[node.level];
      Turn other{node.high, turn.so_far};
      other.so_far.events.push_back(event);
      other.so_far.probability *= p[event];
      turn.at = node.low;
      if (p[event] * best[node.high] >= best[node.low]) std::swap(turn, other);
      queue(other.at, other.so_far);
    }
    std::ranges::sort(turn.so_far.events);
    found.sets.push_back(std::move(turn.so_far));
  }
  std::ranges::sort(found.sets, [](const CutSet& a, const CutSet& b) {
    return a.probability != b.probability ? a.probability > b.probability : a.events < b.events;
  });
  return found;
}

Error too_large(const TreeModel& model) {
  return Error(fmt::format(
      "{}: these trees are too large to solve exactly. Replace an independent branch by one event.",
      model.file));
}

}  // namespace

struct TreeAnalysis::Compiled {
  TreeModel model;
  TreeDiagram diagram;

  Id root(std::string_view name) const {
    const auto found = diagram.roots.find(name);
    if (found != diagram.roots.end()) return found->second;
    throw Error(fmt::format("{}: there is no gate '{}', which this job needs.", model.file, name));
  }
};

TreeAnalysis::TreeAnalysis(TreeModel model, const Feedback& feedback) {
  check_tree_model(model);
  TreeDiagram diagram;
  try {
    diagram = TreeCompiler(model, feedback).compile();
  } catch (const DecisionDiagram::TooLarge&) {
    throw too_large(model);
  }
  compiled_ = std::make_shared<const Compiled>(Compiled{std::move(model), std::move(diagram)});
}

const TreeModel& TreeAnalysis::model() const { return compiled_->model; }

std::size_t TreeAnalysis::event(std::string_view name) const {
  if (const auto found = find_part(model().events, name)) return *found;
  throw Error(fmt::format("{}: there is no event '{}', which this job needs.", model().file, name));
}

std::size_t TreeAnalysis::event_tree(std::string_view name) const {
  if (const auto found = find_part(model().event_trees, name)) return *found;
  throw Error(fmt::format("{}: there is no event tree '{}', which this job needs.", model().file, name));
}

double TreeAnalysis::probability(std::string_view gate, std::span<const double> p) const {
  const Id root = compiled_->root(gate);
  return compiled_->diagram.values(root, p)[root];
}

std::vector<CauseShare> TreeAnalysis::shares(std::string_view gate, std::span<const double> p) const {
  const TreeDiagram& diagram = compiled_->diagram;
  const Id root = compiled_->root(gate);
  const std::vector<double> value = diagram.values(root, p);
  std::vector<double> reach(value.size());
  std::vector<double> birnbaum(diagram.event_at.size());
  reach[root] = 1;
  for (Id id = root; id > always; --id) {
    const Node& node = diagram.nodes[id];
    const double q = p[diagram.event_at[node.level]];
    reach[node.high] += reach[id] * q;
    reach[node.low] += reach[id] * (1 - q);
    birnbaum[node.level] += reach[id] * std::max(0.0, value[node.high] - value[node.low]);
  }
  const std::vector<bool> support = support_of(diagram.nodes, root, birnbaum.size());
  std::vector<CauseShare> causes;
  for (std::size_t level = 0; level < support.size(); ++level) {
    if (!support[level]) continue;
    const std::size_t at = diagram.event_at[level];
    causes.push_back(
        {at, value[root] > 0 ? std::min(1.0, p[at] * birnbaum[level] / value[root]) : 0, birnbaum[level]});
  }
  std::ranges::sort(causes, {}, &CauseShare::event);
  return causes;
}

CutSets TreeAnalysis::cut_sets(std::string_view gate, std::span<const double> p, std::size_t most,
                               const Feedback& feedback) const {
  const TreeDiagram& diagram = compiled_->diagram;
  try {
    DecisionDiagram sets(feedback);
    const Id family = sets.minimal_sets(diagram.nodes, compiled_->root(gate));
    return most_probable(sets.nodes(), family, diagram.event_at, p, most, feedback);
  } catch (const DecisionDiagram::TooLarge&) {
    throw too_large(model());
  }
}

std::vector<double> TreeAnalysis::scenario_probabilities(std::size_t tree, std::span<const double> p) const {
  const CompiledEventTree& compiled = compiled_->diagram.event_trees.at(tree);
  Id last = compiled.initiator;
  for (const CompiledScenario& scenario : compiled.scenarios) last = std::max(last, scenario.path);
  const std::vector<double> value = compiled_->diagram.values(last, p);
  const double given = compiled.linked ? value[compiled.initiator] : 1;
  std::vector<double> probabilities;
  probabilities.reserve(compiled.scenarios.size());
  for (const CompiledScenario& scenario : compiled.scenarios) {
    probabilities.push_back(given > 0 ? scenario.choices * value[scenario.path] / given : 0);
  }
  return probabilities;
}

}  // namespace railrisk
