#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Fault and event trees as plain data. docs/models/trees.md describes the file that holds them.

namespace railrisk {

/// What every part of a model has.
struct TreePart {
  std::string name;
  std::string label;       ///< In words; the name if the file gives none.
  std::string source;      ///< Where it comes from.
  std::string assumption;  ///< Empty unless the part rests on an assumption, which it then states.
  std::string place;       ///< For messages: "trees.toml, line 12".
};

/// A cause, or the answer "yes" to a question of an event tree. Events are independent of each other.
struct BasicEvent : TreePart {
  enum class Kind {
    Probability,  ///< For one demand: a train's passage, a train-km.
    PerYear,      ///< Times a year, to be divided by the demands of a year.
    Supplied,     ///< The job works it out for each site; `value` is an example.
  };
  Kind kind = Kind::Probability;
  double value = 0;
};

/// Occurs when at least `needed` of its inputs do: 1 for OR, and all of them for AND.
struct TreeGate : TreePart {
  std::vector<std::string> inputs;  ///< Events and gates.
  std::size_t needed = 1;
};

/// A question with several answers, whose probabilities add up to 1.
struct TreeChoice : TreePart {
  std::vector<std::pair<std::string, double>> answers;
};

/// One path through an event tree.
struct TreeScenario : TreePart {
  /// A question and its answer, which is "yes" or "no" for an event or a gate. Not every question is asked.
  std::vector<std::pair<std::string, std::string>> path;
  /// Tell the job what happens, and so which lethality applies: "fire", "bus".
  std::vector<std::string> tags;

  bool has_tag(std::string_view tag) const;
};

struct EventTree : TreePart {
  std::string initiator;               ///< A gate or an event.
  std::vector<std::string> questions;  ///< Events, gates and choices, in the order of asking.
  std::vector<TreeScenario> scenarios;
};

/// A variant of the events' values, such as a class of crossing.
struct TreeCase : TreePart {
  std::vector<std::string> certain;     ///< Probability 1: equipment that is absent.
  std::vector<std::string> impossible;  ///< Probability 0.
  std::vector<std::pair<std::string, double>> factors;
};

/// Each list is in the order of the file.
struct TreeModel {
  std::string file;  ///< For messages.
  std::string title;
  /// The demands of a year where no job gives them. Needed if an event is given a year.
  std::optional<double> demands_per_year;
  std::vector<BasicEvent> events;
  std::vector<TreeGate> gates;
  std::vector<TreeChoice> choices;
  std::vector<EventTree> event_trees;
  std::vector<TreeCase> cases;
};

/// The position of the part with this name.
template <class Part>
std::optional<std::size_t> find_part(const std::vector<Part>& parts, std::string_view name) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].name == name) return i;
  }
  return std::nullopt;
}

/// Throws Error, naming the place: a cycle, an unknown or repeated name, a probability outside 0 to 1,
/// scenarios that overlap or leave a gap.
void check_tree_model(const TreeModel& model);

/// The probability of each of model.events. Those given a year are divided by `demands_per_year` (the model's
/// if unknown), and are at most 1.
std::vector<double> event_probabilities(const TreeModel& model, std::optional<double> demands_per_year = {});

/// Changes the probabilities of model.events as the case says. None exceeds 1.
void apply_case(const TreeModel& model, const TreeCase& variant, std::span<double> probabilities);

/// The gates that feed no other gate.
std::vector<std::string> top_gates(const TreeModel& model);

/// A node of an event tree: a question with a branch for each answer, or the end of a scenario.
struct TreeFork {
  std::string answer;    ///< That which leads here; empty at the root.
  std::string question;  ///< Empty at an end.
  std::vector<TreeFork> branches;
  std::size_t scenario = 0;  ///< At an end: the position among the tree's scenarios.
};

/// Throws Error unless each sequence of answers leads to exactly one scenario.
TreeFork event_tree_forks(const TreeModel& model, const EventTree& tree);

}  // namespace railrisk
