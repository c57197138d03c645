#include "railrisk/models/tunnel/accident_trees.h"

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
      throw Error(fmt::format("{}: a scenario may have the tags serious, second_train and fire, not '{}'.",
                              scenario.place, tag));
  }
  if (!scenario.tags.empty() && !scenario.has_tag("serious"))
    throw Error(fmt::format("{}: {} needs the tag serious too, or it would harm nobody.", scenario.place,
                            scenario.name));
  return {hazard, scenario.has_tag("serious"), scenario.has_tag("second_train"), scenario.has_tag("fire")};
}

}  // namespace

AccidentTrees::AccidentTrees(TreeAnalysis trees)
    : trees_(std::move(trees)), rates_(event_probabilities(trees_.model())) {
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

const std::string& AccidentTrees::initiator(TunnelHazard hazard) const {
  return trees_.model().event_trees[event_trees_.at(static_cast<std::size_t>(hazard))].initiator;
}

std::vector<std::size_t> AccidentTrees::events_under(std::string_view gate) const {
  std::vector<std::size_t> events;
  for (const CauseShare& cause : trees_.shares(gate, rates_)) events.push_back(cause.event);
  return events;
}

void AccidentTrees::set_rates(TunnelHazard hazard, const std::map<std::size_t, double>& cause_rates,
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

std::vector<double> AccidentTrees::calibrated_probabilities(std::string_view site) const {
  std::vector<double> p = rates_;
  std::vector<bool> done(p.size());
  for (std::size_t i = 0; i < causes_.size(); ++i) {
    for (const std::size_t event : causes_[i]) {
      if (done[event]) continue;
      done[event] = true;
      p[event] = std::min(1.0, p[event] * factors_.factor(ImpactOn::Frequency, site, tunnel_hazard_words[i],
                                                          trees_.model().events[event].name));
    }
  }
  return p;
}

std::vector<RiskOutcome> AccidentTrees::site_outcomes(const AccidentSite& site,
                                                      std::span<const double> p) const {
  std::vector<RiskOutcome> outcomes;
  for (std::size_t i = 0; i < event_trees_.size(); ++i) {
    const auto hazard = static_cast<TunnelHazard>(i);
    const double rate = hazard == TunnelHazard::Derailment && site.derailments_per_train_km
                            ? *site.derailments_per_train_km
                            : trees_.probability(initiator(hazard), p);
    const double per_year = rate * site.train_km_per_year;
    for (const double share : trees_.scenario_probabilities(event_trees_[i], p)) {
      const TunnelScenario& scenario = scenarios_[outcomes.size()];
      const double factor =
          factors_.factor(ImpactOn::Severity, site.id, tunnel_hazard_words[i], scenario.name);
      const double fwi = factor * tunnel_fatalities(scenario.accident, site.passengers_per_train,
                                                    site.lethality, site.injured_per_death);
      outcomes.push_back({per_year * share, fwi, outcomes.size()});
    }
  }
  return outcomes;
}

}  // namespace railrisk
