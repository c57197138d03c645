#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/models/trees/tree_model.h"

namespace railrisk {

namespace {

// These also bound the depth of every recursion over a model.
constexpr std::size_t most_parts = 2000;
constexpr std::size_t most_questions = 100;

[[noreturn]] void refuse(const TreePart& part, const std::string& message) {
  throw Error(fmt::format("{}: {}", part.place, message));
}

/// What Open-PSA allows in a name, less the hyphen, which the export keeps for names of its own.
void check_name(const TreePart& part, const std::string& name) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto allowed = [&](char c) { return letter(c) || (c >= '0' && c <= '9') || c == '_'; };
  if (!name.empty() && letter(name.front()) && std::ranges::all_of(name, allowed)) return;
  refuse(part, fmt::format(
                   "'{}' cannot be a name. Begin with a letter, and use only A to Z, a to z, digits and '_'.",
                   name));
}

using Parts = std::map<std::string, const TreePart*, std::less<>>;

template <class Part>
void add_parts(Parts& parts, const std::vector<Part>& more, std::string_view kind) {
  if (more.size() > most_parts)
    refuse(more[most_parts], fmt::format("there are more than {} {}.", most_parts, kind));
  for (const Part& part : more) {
    check_name(part, part.name);
    const auto [first, fresh] = parts.emplace(part.name, &part);
    if (!fresh)
      refuse(part, fmt::format("the name '{}' is already used ({}).", part.name, first->second->place));
  }
}

void check_references(const TreePart& part, const std::vector<std::string>& names, const Parts& known,
                      std::string_view kinds) {
  std::set<std::string_view> seen;
  for (const std::string& name : names) {
    if (!seen.insert(name).second) refuse(part, fmt::format("'{}' names '{}' twice.", part.name, name));
    if (known.contains(name)) continue;
    std::vector<std::string> all;
    for (const auto& entry : known) all.push_back(entry.first);
    refuse(part, fmt::format("'{}' names '{}', but there is no such {}.{}", part.name, name, kinds,
                             suggestion(name, all)));
  }
}

void check_probability(const TreePart& part, const std::string& of, double value) {
  if (value >= 0 && value <= 1) return;
  refuse(part, fmt::format("the probability of '{}' is {}, which is outside 0 to 1.", of, value));
}

void check_event(const TreeModel& model, const BasicEvent& event) {
  if (event.kind != BasicEvent::Kind::PerYear) return check_probability(event, event.name, event.value);
  const double demands = model.demands_per_year.value_or(0);
  if (!(demands > 0)) {
    refuse(event,
           fmt::format("'{}' is given a year, so the file needs demands_per_year, above 0.", event.name));
  }
  if (!(event.value >= 0 && event.value <= demands)) {
    refuse(event,
           fmt::format("'{}' occurs {} times in {} demands a year, which is a probability outside 0 to 1.",
                       event.name, event.value, demands));
  }
}

void check_gate(const TreeGate& gate, const Parts& known) {
  if (gate.inputs.empty()) refuse(gate, fmt::format("the gate '{}' has no inputs.", gate.name));
  check_references(gate, gate.inputs, known, "event or gate");
  if (gate.needed < 1 || gate.needed > gate.inputs.size()) {
    refuse(gate, fmt::format("the gate '{}' needs {} of its {} inputs.", gate.name, gate.needed,
                             gate.inputs.size()));
  }
}

class CycleSearch {
 public:
  explicit CycleSearch(const TreeModel& model) {
    for (const TreeGate& gate : model.gates) unchecked_[gate.name] = &gate;
  }

  void visit(const std::string& name) {
    const auto found = unchecked_.find(name);
    if (found == unchecked_.end()) return;
    const TreeGate& gate = *found->second;
    const auto earlier = std::ranges::find(trail_, name);
    if (earlier != trail_.end()) {
      refuse(gate,
             fmt::format("the gates form a cycle: {} -> {}.", join({earlier, trail_.end()}, " -> "), name));
    }
    trail_.push_back(name);
    for (const std::string& input : gate.inputs) visit(input);
    trail_.pop_back();
    unchecked_.erase(name);
  }

 private:
  std::map<std::string, const TreeGate*> unchecked_;
  std::vector<std::string> trail_;
};

void check_choice(const TreeChoice& choice) {
  if (choice.answers.size() < 2 || choice.answers.size() > most_questions) {
    refuse(choice, fmt::format("the choice '{}' needs 2 to {} answers.", choice.name, most_questions));
  }
  double sum = 0;
  for (const auto& [answer, probability] : choice.answers) {
    check_name(choice, answer);
    check_probability(choice, answer, probability);
    sum += probability;
  }
  if (std::abs(sum - 1) > 1e-9) {
    refuse(choice, fmt::format("the answers of '{}' add up to {:.10g}, not 1.", choice.name, sum));
  }
}

void check_case(const TreeCase& variant, const Parts& events) {
  std::vector<std::string> names = variant.certain;
  names.insert(names.end(), variant.impossible.begin(), variant.impossible.end());
  for (const auto& [name, factor] : variant.factors) {
    names.push_back(name);
    if (factor >= 0 && std::isfinite(factor)) continue;
    refuse(variant, fmt::format("the factor for '{}' is {}. It must be a number from 0.", name, factor));
  }
  check_references(variant, names, events, "event");
}

}  // namespace

void check_tree_model(const TreeModel& model) {
  if (model.events.empty()) throw Error(fmt::format("{}: there are no events.", model.file));
  Parts known;
  add_parts(known, model.events, "events");
  for (const BasicEvent& event : model.events) check_event(model, event);
  for (const TreeCase& variant : model.cases) check_case(variant, known);

  add_parts(known, model.gates, "gates");
  for (const TreeGate& gate : model.gates) check_gate(gate, known);
  CycleSearch cycles(model);
  for (const TreeGate& gate : model.gates) cycles.visit(gate.name);
  for (const EventTree& tree : model.event_trees)
    check_references(tree, {tree.initiator}, known, "event or gate");

  add_parts(known, model.choices, "choices");
  for (const TreeChoice& choice : model.choices) check_choice(choice);

  Parts cases;
  add_parts(cases, model.cases, "cases");
  Parts trees;
  add_parts(trees, model.event_trees, "event trees");
  Parts scenarios;
  for (const EventTree& tree : model.event_trees) {
    if (tree.questions.size() > most_questions) {
      refuse(tree, fmt::format("'{}' has more than {} questions.", tree.name, most_questions));
    }
    check_references(tree, tree.questions, known, "event, gate or choice");
    add_parts(scenarios, tree.scenarios, "scenarios");
    event_tree_forks(model, tree);
  }
}

}  // namespace railrisk
