#include "railrisk/models/trees/tree_model.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"

namespace railrisk {

namespace {

std::vector<std::string> answers_to(const TreeModel& model, const std::string& question) {
  const auto choice = find_part(model.choices, question);
  if (!choice) return {"yes", "no"};
  std::vector<std::string> answers;
  for (const auto& answer : model.choices[*choice].answers) answers.push_back(answer.first);
  return answers;
}

const std::string* answer_in(const TreeScenario& scenario, const std::string& question) {
  for (const auto& [asked, answer] : scenario.path) {
    if (asked == question) return &answer;
  }
  return nullptr;
}

void check_path(const TreeModel& model, const EventTree& tree, const TreeScenario& scenario) {
  for (const auto& [question, answer] : scenario.path) {
    if (std::ranges::count(tree.questions, question) == 0) {
      throw Error(fmt::format("{}: scenario '{}' answers '{}', which is not among the questions of '{}'.{}",
                              scenario.place, scenario.name, question, tree.name,
                              suggestion(question, tree.questions)));
    }
    const std::vector<std::string> answers = answers_to(model, question);
    if (std::ranges::count(answers, answer) == 0) {
      throw Error(fmt::format("{}: scenario '{}' answers '{}' with '{}'. Its answers are: {}.",
                              scenario.place, scenario.name, question, answer, join(answers, ", ")));
    }
  }
}

/// `scenarios` are those that agree with the answers `given` so far.
TreeFork fork_from(const TreeModel& model, const EventTree& tree, std::size_t next,
                   const std::vector<std::size_t>& scenarios, std::vector<std::string>& given) {
  if (scenarios.empty()) {
    throw Error(fmt::format("{}: the event tree '{}' has no scenario{}{}.", tree.place, tree.name,
                            given.empty() ? "" : " for ", join(given, ", ")));
  }
  for (; next < tree.questions.size(); ++next) {
    const std::string& question = tree.questions[next];
    const auto answers_it = [&](std::size_t i) { return answer_in(tree.scenarios[i], question) != nullptr; };
    const auto asking = std::ranges::find_if(scenarios, answers_it);
    if (asking == scenarios.end()) continue;
    if (const auto silent = std::ranges::find_if_not(scenarios, answers_it); silent != scenarios.end()) {
      const TreeScenario& scenario = tree.scenarios[*silent];
      throw Error(
          fmt::format("{}: scenario '{}' must answer '{}', as '{}' does after the same earlier answers.",
                      scenario.place, scenario.name, question, tree.scenarios[*asking].name));
    }
    TreeFork fork{.question = question};
    for (const std::string& answer : answers_to(model, question)) {
      std::vector<std::size_t> agreeing;
      for (const std::size_t i : scenarios) {
        if (*answer_in(tree.scenarios[i], question) == answer) agreeing.push_back(i);
      }
      given.push_back(fmt::format("{} = {}", question, answer));
      fork.branches.push_back(fork_from(model, tree, next + 1, agreeing, given));
      fork.branches.back().answer = answer;
      given.pop_back();
    }
    return fork;
  }
  if (scenarios.size() > 1) {
    const TreeScenario& second = tree.scenarios[scenarios[1]];
    throw Error(fmt::format("{}: scenario '{}' has the same path as '{}'.", second.place, second.name,
                            tree.scenarios[scenarios[0]].name));
  }
  return {.scenario = scenarios.front()};
}

}  // namespace

bool TreeScenario::has_tag(std::string_view tag) const {
  return std::find(tags.begin(), tags.end(), tag) != tags.end();
}

std::vector<double> event_probabilities(const TreeModel& model, std::optional<double> demands_per_year) {
  if (!demands_per_year) demands_per_year = model.demands_per_year;
  std::vector<double> p;
  p.reserve(model.events.size());
  for (const BasicEvent& event : model.events) {
    if (event.kind != BasicEvent::Kind::PerYear || event.value == 0) {
      p.push_back(event.value);
    } else {
      const double demands = demands_per_year.value_or(0);
      p.push_back(event.value < demands ? event.value / demands : 1);
    }
  }
  return p;
}

void apply_case(const TreeModel& model, const TreeCase& variant, std::span<double> probabilities) {
  const auto of = [&](const std::string& name) -> double& {
    return probabilities[find_part(model.events, name).value()];
  };
  for (const auto& [name, factor] : variant.factors) of(name) = std::min(1.0, of(name) * factor);
  for (const std::string& name : variant.certain) of(name) = 1;
  for (const std::string& name : variant.impossible) of(name) = 0;
}

std::vector<std::string> top_gates(const TreeModel& model) {
  std::set<std::string_view> inputs;
  for (const TreeGate& gate : model.gates) inputs.insert(gate.inputs.begin(), gate.inputs.end());
  std::vector<std::string> tops;
  for (const TreeGate& gate : model.gates) {
    if (!inputs.contains(gate.name)) tops.push_back(gate.name);
  }
  return tops;
}

TreeFork event_tree_forks(const TreeModel& model, const EventTree& tree) {
  for (const TreeScenario& scenario : tree.scenarios) check_path(model, tree, scenario);
  std::vector<std::size_t> all(tree.scenarios.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::string> given;
  return fork_from(model, tree, 0, all, given);
}

}  // namespace railrisk
