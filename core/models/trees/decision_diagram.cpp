#include "railrisk/models/trees/decision_diagram.h"

#include <algorithm>
#include <limits>

namespace railrisk {

namespace {

constexpr std::uint32_t last_level = std::numeric_limits<std::uint32_t>::max();
/// About 500 MB.
constexpr std::size_t most_steps = 10'000'000;

}  // namespace

DecisionDiagram::DecisionDiagram(const Feedback& feedback)
    : feedback_(feedback), nodes_{{last_level, never, never}, {last_level, always, always}} {}

std::size_t DecisionDiagram::KeyHash::operator()(const Key& key) const {
  constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
  return ((key[0] * odd + key[1]) * odd + key[2]) * odd >> 16U;
}

DecisionDiagram::Id DecisionDiagram::remember(Table& table, const Key& key, Id result) {
  if (++steps_ > most_steps) throw TooLarge();
  if (steps_ % 4096 == 0) feedback_.throw_if_cancelled();
  table.emplace(key, result);
  return result;
}

DecisionDiagram::Id DecisionDiagram::node(std::uint32_t level, Id high, Id low) {
  const Key key{level, high, low};
  if (const auto found = unique_.find(key); found != unique_.end()) return found->second;
  nodes_.push_back({level, high, low});
  return remember(unique_, key, static_cast<Id>(nodes_.size() - 1));
}

DecisionDiagram::Id DecisionDiagram::if_then_else(Id condition, Id then, Id otherwise) {
  if (condition == always || then == otherwise) return then;
  if (condition == never) return otherwise;
  if (then == always && otherwise == never) return condition;
  const Key key{condition, then, otherwise};
  if (const auto found = decided_.find(key); found != decided_.end()) return found->second;

  const std::uint32_t level =
      std::min({nodes_[condition].level, nodes_[then].level, nodes_[otherwise].level});
  const auto side = [&](Id id, Id Node::*child) {
    return nodes_[id].level == level ? nodes_[id].*child : id;
  };
  const Id high =
      if_then_else(side(condition, &Node::high), side(then, &Node::high), side(otherwise, &Node::high));
  const Id low =
      if_then_else(side(condition, &Node::low), side(then, &Node::low), side(otherwise, &Node::low));
  return remember(decided_, key, high == low ? high : node(level, high, low));
}

DecisionDiagram::Id DecisionDiagram::minimal_sets(std::span<const Node> from, Id function) {
  if (function == never || function == always) return function;
  const Key key{function, 0, 0};
  if (const auto found = minimised_.find(key); found != minimised_.end()) return found->second;
  const Node top = from[function];
  const Id low = minimal_sets(from, top.low);
  const Id high = without(minimal_sets(from, top.high), low);
  return remember(minimised_, key, high == never ? low : node(top.level, high, low));
}

DecisionDiagram::Id DecisionDiagram::without(Id family, Id others) {
  if (family == never || others == always || family == others) return never;
  // A minimal family holds the empty set only if it is `always`.
  if (others == never || family == always) return family;
  const Key key{family, others, 0};
  if (const auto found = reduced_.find(key); found != reduced_.end()) return found->second;

  const Node ours = nodes_[family];
  const Node theirs = nodes_[others];
  if (theirs.level < ours.level) return remember(reduced_, key, without(family, theirs.low));
  const bool same = ours.level == theirs.level;
  const Id lacking = same ? theirs.low : others;
  const Id high = without(same ? without(ours.high, theirs.high) : ours.high, lacking);
  const Id low = without(ours.low, lacking);
  return remember(reduced_, key, high == never ? low : node(ours.level, high, low));
}

}  // namespace railrisk
