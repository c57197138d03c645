#pragma once

// Checks and solves fault and event trees, and writes them as Open-PSA text.
// Guarantees: probabilities are exact, with no rare-event approximation. A tree that is too large for that is
// refused.
// Does not handle: NOT gates, events that depend on each other, change over time, or uncertain probabilities.

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "railrisk/base/feedback.h"
#include "railrisk/models/trees/tree_model.h"

namespace railrisk {

/// How much one event matters to a gate.
struct CauseShare {
  std::size_t event = 0;  ///< The position in model.events.
  /// The share of the gate's probability that goes if the event cannot occur (Fussell-Vesely). The shares of
  /// rare events under OR gates add up to 1; under an AND gate each input has the whole.
  double share = 0;
  double birnbaum = 0;  ///< The gate's probability if the event occurs, less that if it does not.
};

struct CutSet {
  std::vector<std::size_t> events;  ///< Rising positions in model.events.
  double probability = 0;
};

struct CutSets {
  double count = 0;          ///< Of all minimal cut sets, listed or not.
  std::vector<CutSet> sets;  ///< The most probable first.
};

/// A checked model, compiled once and then evaluated for any probabilities of its events. Results are exact,
/// also where an event feeds several gates or questions. Copies are cheap, and any thread may use one.
///
/// `p` is always one probability for each of model().events: start from event_probabilities().
/// A `gate` is the name of a gate or of an event.
class TreeAnalysis {
 public:
  /// Throws Error for what check_tree_model() refuses, and for a tree too large to solve exactly.
  explicit TreeAnalysis(TreeModel model, const Feedback& feedback = Feedback());

  const TreeModel& model() const;

  /// The positions in model().events and model().event_trees. They throw Error, naming the file, if the
  /// user's trees lack what a job needs.
  std::size_t event(std::string_view name) const;
  std::size_t event_tree(std::string_view name) const;

  double probability(std::string_view gate, std::span<const double> p) const;

  /// For each event on which the gate depends, in the model's order.
  std::vector<CauseShare> shares(std::string_view gate, std::span<const double> p) const;

  /// The `most` most probable minimal cut sets. Events of probability 0 or 1 stay in them.
  CutSets cut_sets(std::string_view gate, std::span<const double> p, std::size_t most = 100'000,
                   const Feedback& feedback = Feedback()) const;

  /// The probability of each scenario of model().event_trees[tree], given its initiator. They add up to 1.
  std::vector<double> scenario_probabilities(std::size_t tree, std::span<const double> p) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace railrisk
