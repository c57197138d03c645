#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

namespace railrisk {

/// The lethalities that a measure can lower.
enum class MeasureTarget {
  Fire,    ///< Of a fire, for all on board.
  Escape,  ///< Of a fire, for those who can walk out.
  Rescue,  ///< Of a crash, and of a fire for the injured.
  Derailment,
  Collision,
};

inline constexpr std::array<const char*, 5> measure_target_words{"fire", "escape", "rescue", "derailment",
                                                                 "collision"};

struct TunnelMeasure {
  std::string name;  ///< "I-25"
  std::string label;
  std::string place;                ///< For messages: the file and line.
  double reduction = 0;             ///< From 0 to 1.
  std::vector<std::string> causes;  ///< Events and gates of the fault trees whose frequency falls.
  std::vector<MeasureTarget> targets;
};

/// Measures that are bought together.
struct InterventionGroup {
  std::string name;  ///< "IG3"
  std::string label;
  std::vector<std::string> measures;
};

struct TunnelMeasures {
  std::vector<TunnelMeasure> measures;
  std::vector<InterventionGroup> groups;

  /// The positions in `measures` of these measures and groups, rising and each once. Letter case is ignored.
  /// Throws Error for an unknown name.
  std::vector<std::size_t> find(std::span<const std::string> names) const;
};

}  // namespace railrisk
