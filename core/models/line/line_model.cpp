#include "railrisk/models/line/line_model.h"

namespace railrisk {

LineModel::LineModel(TreeAnalysis trees, double injured_per_death, double second_train_share)
    : AccidentTrees(std::move(trees)),
      injured_per_death_(injured_per_death),
      second_train_share_(second_train_share),
      in_tunnel_(this->trees().event("in_tunnel")),
      adjacent_train_(this->trees().event("adjacent_train")) {}

std::vector<RiskOutcome> LineModel::outcomes(const LineSection& section) const {
  std::vector<double> p = calibrated_probabilities(section.id);
  p[in_tunnel_] = section.tunnel ? 1 : 0;
  p[adjacent_train_] = section.p_adjacent_train;
  const Speed speed = Speed::from_kmh(section.speed_kmh);
  std::vector<RiskOutcome> possible =
      site_outcomes({.id = section.id,
                     .train_km_per_year = section.train_km_per_year(),
                     .passengers_per_train = section.passengers_per_train,
                     .lethality = {.derailment = derailment_lethality(speed),
                                   .collision = collision_lethality(speed),
                                   .fire = section.fire_lethality,
                                   .fire_injured = section.injured_fire_lethality,
                                   .fire_second_train = second_train_share_ * section.fire_lethality},
                     .injured_per_death = injured_per_death_,
                     .derailments_per_train_km = section.derailments_per_train_km},
                    p);
  std::erase_if(possible, [](const RiskOutcome& outcome) { return outcome.per_year <= 0; });
  return possible;
}

RiskBasis line_basis(const LineSection& section) {
  return {.exposed = section.passengers_per_year * section.km(),
          .fn_divisor = section.track_km(),
          .class_divisor = section.track_km()};
}

}  // namespace railrisk
