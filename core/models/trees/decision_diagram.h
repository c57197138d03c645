#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "railrisk/base/feedback.h"

namespace railrisk {

/// Ordered binary decision diagrams that share their nodes (Bryant, "Graph-Based Algorithms for Boolean
/// Function Manipulation", 1986). Unlike the usual libraries it has no global state, so jobs can run side by
/// side.
class DecisionDiagram {
 public:
  /// A node's children have lower ids than it has.
  using Id = std::uint32_t;
  static constexpr Id never = 0;
  static constexpr Id always = 1;

  struct Node {
    std::uint32_t
        level;  ///< The variable's place in the order; past every variable for `never` and `always`.
    Id high;    ///< Where the variable is true.
    Id low;
  };

  /// Thrown when the diagram outgrows its limit.
  struct TooLarge {};

  explicit DecisionDiagram(const Feedback& feedback);

  const std::vector<Node>& nodes() const { return nodes_; }

  Id variable(std::uint32_t level) { return node(level, always, never); }
  Id if_then_else(Id condition, Id then, Id otherwise);

  /// The minimal solutions of a monotone function of the diagram `from`, as a family of sets: each path to
  /// `always` is the set of the variables that it leaves by `high` (Rauzy, "New algorithms for fault trees
  /// analysis", 1993).
  Id minimal_sets(std::span<const Node> from, Id function);

 private:
  using Key = std::array<std::uint32_t, 3>;
  struct KeyHash {
    std::size_t operator()(const Key& key) const;
  };
  using Table = std::unordered_map<Key, Id, KeyHash>;

  Id node(std::uint32_t level, Id high, Id low);
  /// The sets of `family` that contain no set of `others`.
  Id without(Id family, Id others);
  Id remember(Table& table, const Key& key, Id result);

  const Feedback& feedback_;
  std::vector<Node> nodes_;
  Table unique_;
  Table decided_;
  Table minimised_;
  Table reduced_;
  std::size_t steps_ = 0;
};

}  // namespace railrisk
