#pragma once

// The frequency and severity of derailment, collision and fire in one tunnel, with its safety measures.
// Guarantees: trees that lack one of the three hazards are refused when the model is made. Each tunnel gets
// one outcome for each scenario.
// Does not handle: freight trains, dangerous goods, crews and rescuers, or verdicts (models/indicators).

#include <optional>
#include <string>
#include <vector>

#include "railrisk/models/tunnel/accident_trees.h"
#include "railrisk/models/tunnel/measures.h"

namespace railrisk {

struct Tunnel {
  std::string id;
  double length_m = 0;
  double trains_per_day = 0;
  double speed_kmh = 0;
  double passengers_per_train = 0;
  std::optional<double> passengers_per_year;
  /// These two are not used with the probit, and the next three only with it.
  double fire_lethality = 0;
  double injured_fire_lethality = 0;
  double section_m2 = 0;
  double smoke_speed_mps = 0;
  double escape_distance_m = 0;
  /// In place of the trees' own.
  std::optional<double> p_second_train_derailment;
  std::optional<double> p_second_train_fire;
  std::vector<std::string> measures;  ///< Those in place.
  std::vector<std::string> added;     ///< Those whose effect is asked for.

  double km() const { return length_m / 1000; }
  double train_km_per_year() const { return trains_per_day * 365 * km(); }
};

struct TunnelRules {
  bool probit = false;
  /// A fire lethality that is an input is that of the tunnel as it is, so only added measures lower it.
  bool lethality_includes_measures = true;
  bool fn_per_km = true;
  double injured_per_death = 2.2;
  double second_train_share = 0.5;
  double fire_mw = 10;
  double co_mg_per_mj = 3330;
  double escape_delay_s = 180;
  double walking_speed_mps = 0.6;
  double rescue_s = 1200;
};

/// The settings `tunnel.*` that make the rules.
std::vector<SettingSpec> tunnel_rule_settings();
TunnelRules tunnel_rules(const Settings& settings);

/// Tunnel risk after Marchetta (2023), section 4.3. The fault trees give accidents for each train-km.
class TunnelModel : public AccidentTrees {
 public:
  /// Throws Error if the trees lack one of the three hazards, or have a tag that is not known.
  TunnelModel(TreeAnalysis trees, TunnelMeasures measures, TunnelRules rules);

  const TunnelMeasures& measures() const { return measures_; }
  const TunnelRules& rules() const { return rules_; }

  /// Of each of the trees' events, with the impact factors and the tunnel's measures.
  std::vector<double> probabilities(const Tunnel& tunnel) const;
  TunnelLethality lethality(const Tunnel& tunnel) const;
  /// One for each of scenarios(), for the whole tunnel.
  std::vector<RiskOutcome> outcomes(const Tunnel& tunnel) const;
  RiskBasis basis(const Tunnel& tunnel) const;

 private:
  std::vector<std::size_t> all_measures(const Tunnel& tunnel) const;

  TunnelMeasures measures_;
  TunnelRules rules_;
};

/// `known` changed in the proportions in which the model's `before` becomes `after`.
RiskOutcome changed_like(RiskOutcome known, const RiskOutcome& before, const RiskOutcome& after);

}  // namespace railrisk
