#include "railrisk/models/tunnel/tunnel_model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

TunnelAccident accident_of(TunnelHazard hazard, const TreeScenario& scenario) {
  for (const std::string& tag : scenario.tags) {
    if (tag != "serious" && tag != "second_train" && tag != "fire")
      throw Error(
          fmt::format("{}: a tunnel's scenario has the tags serious, second_train and fire, not '{}'.",
                      scenario.place, tag));
  }
  if (!scenario.tags.empty() && !scenario.has_tag("serious"))
    throw Error(fmt::format("{}: {} needs the tag serious too, or it would harm nobody.", scenario.place,
                            scenario.name));
  return {hazard, scenario.has_tag("serious"), scenario.has_tag("second_train"), scenario.has_tag("fire")};
}

TunnelLethality lethality_before_measures(const Tunnel& tunnel, const TunnelRules& rules) {
  const Speed speed = Speed::from_kmh(tunnel.speed_kmh);
  TunnelLethality lethality{derailment_lethality(speed), collision_lethality(speed), tunnel.fire_lethality,
                            tunnel.injured_fire_lethality};
  if (!rules.probit) return lethality;
  const double ppm =
      carbon_monoxide_ppm(rules.fire_mw, rules.co_mg_per_mj, tunnel.smoke_speed_mps, tunnel.section_m2);
  lethality.fire = carbon_monoxide_lethality(
      ppm, rules.escape_delay_s + tunnel.escape_distance_m / rules.walking_speed_mps);  // Eq. 3.12
  lethality.fire_injured = carbon_monoxide_lethality(ppm, rules.rescue_s);
  return lethality;
}

void lower_lethality(TunnelLethality& lethality, const TunnelMeasure& measure, bool of_fire_too) {
  const auto left = [&](MeasureTarget one, MeasureTarget other) {
    const auto is_either = [&](MeasureTarget target) { return target == one || target == other; };
    return std::ranges::any_of(measure.targets, is_either) ? 1 - measure.reduction : 1;
  };
  lethality.derailment *= left(MeasureTarget::Derailment, MeasureTarget::Rescue);
  lethality.collision *= left(MeasureTarget::Collision, MeasureTarget::Rescue);
  if (!of_fire_too) return;
  lethality.fire *= left(MeasureTarget::Fire, MeasureTarget::Escape);
  lethality.fire_injured *= left(MeasureTarget::Fire, MeasureTarget::Rescue);
}

}  // namespace

TunnelModel::TunnelModel(TreeAnalysis trees, TunnelMeasures measures, TunnelRules rules)
    : trees_(std::move(trees)),
      measures_(std::move(measures)),
      rules_(rules),
      rates_(event_probabilities(trees_.model())) {
  std::set<std::string> names;
  for (std::size_t i = 0; i < tunnel_hazard_words.size(); ++i) {
    event_trees_[i] = trees_.event_tree(tunnel_hazard_words[i]);
    const EventTree& tree = trees_.model().event_trees[event_trees_[i]];
    causes_[i] = events_under(tree.initiator);
    for (const TreeScenario& scenario : tree.scenarios) {
      if (!names.insert(scenario.name).second)
        throw Error(fmt::format("{}: another hazard has a scenario {} too.", scenario.place, scenario.name));
      scenarios_.push_back(
          {scenario.name, scenario.label, accident_of(static_cast<TunnelHazard>(i), scenario)});
    }
  }
}

const std::string& TunnelModel::initiator(TunnelHazard hazard) const {
  return trees_.model().event_trees[event_trees_.at(static_cast<std::size_t>(hazard))].initiator;
}

std::vector<std::size_t> TunnelModel::events_under(std::string_view gate) const {
  std::vector<std::size_t> events;
  for (const CauseShare& cause : trees_.shares(gate, rates_)) events.push_back(cause.event);
  return events;
}

void TunnelModel::set_rates(TunnelHazard hazard, const std::map<std::size_t, double>& cause_rates,
                            std::optional<double> total) {
  for (const auto& [event, rate] : cause_rates) rates_.at(event) = rate;
  if (!total) return;
  const auto scaled = [&](double log_scale) {
    std::vector<double> rates = rates_;
    for (const std::size_t event : causes(hazard)) {
      if (!cause_rates.contains(event)) rates[event] = std::min(1.0, rates[event] * std::exp(log_scale));
    }
    return rates;
  };
  // A tree with AND gates is not linear in the scale.
  double low = -40;
  double high = 40;
  while (high - low > 1e-13) {
    const double middle = (low + high) / 2;
    (trees_.probability(initiator(hazard), scaled(middle)) < *total ? low : high) = middle;
  }
  rates_ = scaled(low);
  const double reached = trees_.probability(initiator(hazard), rates_);
  // Trends that are fitted cause by cause never add up exactly to that of their sum.
  if (std::abs(reached / *total - 1) > 0.05) {
    throw Error(
        fmt::format("The reference rates of the causes of {} come to {:.3g}, but that of the hazard as a "
                    "whole is {:.3g}. Give one or the other.",
                    tunnel_hazard_words.at(static_cast<std::size_t>(hazard)), reached, *total));
  }
}

std::vector<std::size_t> TunnelModel::all_measures(const Tunnel& tunnel) const {
  std::vector<std::string> names = tunnel.measures;
  names.insert(names.end(), tunnel.added.begin(), tunnel.added.end());
  return measures_.find(names);
}

std::vector<double> TunnelModel::probabilities(const Tunnel& tunnel) const {
  const TreeModel& model = trees_.model();
  std::vector<double> p = rates_;
  std::vector<bool> done(p.size());
  for (std::size_t i = 0; i < causes_.size(); ++i) {
    for (const std::size_t event : causes_[i]) {
      if (done[event]) continue;
      done[event] = true;
      p[event] = std::min(1.0, p[event] * factors_.factor(ImpactOn::Frequency, tunnel.id,
                                                          tunnel_hazard_words[i], model.events[event].name));
    }
  }
  for (const std::size_t position : all_measures(tunnel)) {
    const TunnelMeasure& measure = measures_.measures[position];
    std::set<std::size_t> events;
    for (const std::string& cause : measure.causes) {
      if (!find_part(model.events, cause) && !find_part(model.gates, cause))
        throw Error(fmt::format("{}: {} lowers '{}', which is no event or gate of {}.", measure.place,
                                measure.name, cause, model.file));
      for (const std::size_t event : events_under(cause)) events.insert(event);
    }
    for (const std::size_t event : events) p[event] *= 1 - measure.reduction;
  }
  if (tunnel.p_second_train_derailment)
    p[trees_.event("derailment_second_train")] = *tunnel.p_second_train_derailment;
  if (tunnel.p_second_train_fire) p[trees_.event("fire_second_train")] = *tunnel.p_second_train_fire;
  return p;
}

TunnelLethality TunnelModel::lethality(const Tunnel& tunnel) const {
  TunnelLethality lethality = lethality_before_measures(tunnel, rules_);
  const std::vector<std::size_t> counted_already = !rules_.probit && rules_.lethality_includes_measures
                                                       ? measures_.find(tunnel.measures)
                                                       : std::vector<std::size_t>();
  for (const std::size_t position : all_measures(tunnel))
    lower_lethality(lethality, measures_.measures[position],
                    !std::ranges::binary_search(counted_already, position));
  lethality.fire_second_train = rules_.second_train_share * lethality.fire;
  return lethality;
}

std::vector<RiskOutcome> TunnelModel::outcomes(const Tunnel& tunnel) const {
  const std::vector<double> p = probabilities(tunnel);
  const TunnelLethality deaths = lethality(tunnel);
  std::vector<RiskOutcome> outcomes;
  for (std::size_t i = 0; i < event_trees_.size(); ++i) {
    const double per_year =
        trees_.probability(initiator(static_cast<TunnelHazard>(i)), p) * tunnel.train_km_per_year();
    for (const double share : trees_.scenario_probabilities(event_trees_[i], p)) {
      const TunnelScenario& scenario = scenarios_[outcomes.size()];
      const double factor =
          factors_.factor(ImpactOn::Severity, tunnel.id, tunnel_hazard_words[i], scenario.name);
      outcomes.push_back({per_year * share,
                          factor * tunnel_fatalities(scenario.accident, tunnel.passengers_per_train, deaths,
                                                     rules_.injured_per_death),
                          outcomes.size()});
    }
  }
  return outcomes;
}

RiskBasis TunnelModel::basis(const Tunnel& tunnel) const {
  return {.exposed = tunnel.passengers_per_year ? std::optional(*tunnel.passengers_per_year * tunnel.km())
                                                : std::nullopt,
          .fn_divisor = rules_.fn_per_km ? tunnel.km() : 1};
}

RiskOutcome changed_like(RiskOutcome known, const RiskOutcome& before, const RiskOutcome& after) {
  if (before.per_year > 0) known.per_year *= after.per_year / before.per_year;
  if (before.fwi > 0) known.fwi *= after.fwi / before.fwi;
  return known;
}

}  // namespace railrisk
