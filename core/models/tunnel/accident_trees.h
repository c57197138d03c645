#pragma once

// The trees of derailment, collision and fire, with their calibration. Tunnels and lines share them.
#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "railrisk/models/calibration/impact_factors.h"
#include "railrisk/models/indicators/indicators.h"
#include "railrisk/models/trees/tree_analysis.h"
#include "railrisk/models/tunnel/lethality.h"

namespace railrisk {

/// The names of the three event trees, in the order of TunnelHazard.
inline constexpr std::array<const char*, 3> tunnel_hazard_words{"derailment", "collision", "fire"};

struct TunnelScenario {
  std::string name;
  std::string label;
  TunnelAccident accident;
};

/// What turns a site's trees into scenarios.
struct AccidentSite {
  std::string_view id;  ///< As the impact factors name it.
  double train_km_per_year = 0;
  double passengers_per_train = 0;
  TunnelLethality lethality;
  double injured_per_death = 0;
  std::optional<double> derailments_per_train_km;  ///< In place of the fault tree's.
};

/// The fault trees give accidents for each train-km.
class AccidentTrees {
 public:
  /// Throws Error if the trees lack one of the three hazards, or have a tag that is not known.
  explicit AccidentTrees(TreeAnalysis trees);

  const TreeAnalysis& trees() const { return trees_; }
  /// Those of derailment, collision and fire, in turn.
  const std::vector<TunnelScenario>& scenarios() const { return scenarios_; }
  /// The gate or event that starts the hazard's event tree.
  const std::string& initiator(TunnelHazard hazard) const;
  /// Positions in the trees' events.
  const std::vector<std::size_t>& causes(TunnelHazard hazard) const {
    return causes_.at(static_cast<std::size_t>(hazard));
  }

  /// Gives some causes a reference network's rates. If there is a `total`, the other causes are scaled to
  /// meet it. Throws Error if they cannot.
  void set_rates(TunnelHazard hazard, const std::map<std::size_t, double>& cause_rates,
                 std::optional<double> total);
  void set_factors(ImpactMatrix factors) { factors_ = std::move(factors); }

  /// Of each of the trees' events, with the impact factors of a site.
  std::vector<double> calibrated_probabilities(std::string_view site) const;
  /// One for each of scenarios(), for the whole site.
  std::vector<RiskOutcome> site_outcomes(const AccidentSite& site, std::span<const double> p) const;

 protected:
  std::vector<std::size_t> events_under(std::string_view gate) const;

 private:
  TreeAnalysis trees_;
  ImpactMatrix factors_;
  std::vector<double> rates_;
  std::array<std::size_t, 3> event_trees_{};
  std::array<std::vector<std::size_t>, 3> causes_;
  std::vector<TunnelScenario> scenarios_;
};

}  // namespace railrisk
