#include "railrisk/models/tunnel/tunnel_model.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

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
    : AccidentTrees(std::move(trees)), measures_(std::move(measures)), rules_(rules) {}

std::vector<std::size_t> TunnelModel::all_measures(const Tunnel& tunnel) const {
  std::vector<std::string> names = tunnel.measures;
  names.insert(names.end(), tunnel.added.begin(), tunnel.added.end());
  return measures_.find(names);
}

std::vector<double> TunnelModel::probabilities(const Tunnel& tunnel) const {
  const TreeModel& model = trees().model();
  std::vector<double> p = calibrated_probabilities(tunnel.id);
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
    p[trees().event("derailment_second_train")] = *tunnel.p_second_train_derailment;
  if (tunnel.p_second_train_fire) p[trees().event("fire_second_train")] = *tunnel.p_second_train_fire;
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
  return site_outcomes({.id = tunnel.id,
                        .train_km_per_year = tunnel.train_km_per_year(),
                        .passengers_per_train = tunnel.passengers_per_train,
                        .lethality = lethality(tunnel),
                        .injured_per_death = rules_.injured_per_death},
                       probabilities(tunnel));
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
