#pragma once

// The frequency and severity of derailment, collision and fire on a section of line, after Marchetta (2023),
// sections 3.4.1.1 to 3.4.1.3.
// Guarantees: frequencies grow in proportion to length, and all that is judged is for each km of track. So
// neither the cut of a line nor drawing it track by track changes a verdict.
// Does not handle: accidents of freight trains, level crossings, people on the track, or safety measures.

#include <optional>
#include <string>
#include <vector>

#include "railrisk/models/tunnel/accident_trees.h"

namespace railrisk {

/// A piece of line that is the same all along: all in a tunnel, or all in the open.
struct LineSection {
  std::string id;  ///< As the impact factors name it. The pieces of one row share it.
  double length_m = 0;
  int tracks = 1;
  double trains_per_day = 0;  ///< Passenger trains, on all its tracks.
  double speed_kmh = 0;
  double passengers_per_train = 0;
  double passengers_per_year = 0;
  bool tunnel = false;
  double fire_lethality = 0;
  double injured_fire_lethality = 0;
  double p_adjacent_train = 0;
  std::optional<double> derailments_per_train_km;  ///< In place of the fault tree's.

  double km() const { return length_m / 1000; }
  double track_km() const { return km() * tracks; }
  double train_km_per_year() const { return trains_per_day * 365 * km(); }
  bool operator==(const LineSection&) const = default;
};

class LineModel : public AccidentTrees {
 public:
  /// The two numbers are those of TunnelRules. Throws Error if the trees lack a hazard, or one of the events
  /// `in_tunnel` and `adjacent_train`.
  LineModel(TreeAnalysis trees, double injured_per_death, double second_train_share);

  /// One for each scenario that can happen there, for the whole section.
  std::vector<RiskOutcome> outcomes(const LineSection& section) const;

 private:
  double injured_per_death_;
  double second_train_share_;
  std::size_t in_tunnel_;
  std::size_t adjacent_train_;
};

RiskBasis line_basis(const LineSection& section);

}  // namespace railrisk
