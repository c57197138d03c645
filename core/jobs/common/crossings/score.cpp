#include <algorithm>
#include <tuple>

#include "railrisk/base/parallel.h"
#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/jobs/common/crossings/defaults.h"
#include "railrisk/jobs/common/crossings/history.h"
#include "railrisk/jobs/common/crossings/place_names.h"
#include "railrisk/models/levels.h"

namespace railrisk {

namespace {

/// 1 is the highest. Ties go by id and then by position, so that the order of the rows does not matter.
void rank_by(std::vector<Crossing>& crossings, bool with_private, double CrossingRisk::*value,
             std::optional<int> Crossing::*rank) {
  std::vector<std::pair<double, Crossing*>> order;
  order.reserve(crossings.size());
  for (Crossing& crossing : crossings) {
    if (with_private || crossing.inputs.is_public.value_or(true))
      order.emplace_back(crossing.risk.*value, &crossing);
  }
  std::ranges::sort(order, [](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first > b.first;
    return std::tie(a.second->id, a.second->positions, a.second->row) <
           std::tie(b.second->id, b.second->positions, b.second->row);
  });
  int next = 0;
  for (const auto& entry : order) entry.second->*rank = ++next;
}

}  // namespace

void score_crossings(CrossingSet& set, JobContext& context) {
  const Settings& settings = context.settings();
  CrossingModel model = crossing_model(settings);
  const CrossingDefaults defaults = crossing_defaults(settings);
  const std::vector<double>& breaks = settings.numbers("levels.accidents_per_year");
  const bool with_private = settings.flag("crossings.rank_private");

  const CoveredCrossings covered =
      set.history ? apply_history(set, *set.history, context) : CoveredCrossings{};
  const auto score = [&](Crossing& crossing) {
    crossing.risk = crossing_risk(factors_of(crossing.inputs), model);
    crossing.level = crossing_level(crossing.risk.accidents_per_year, breaks);
  };
  parallel_for(set.crossings.size(), context.feedback(), [&](std::size_t i) {
    fill_unknowns(set.crossings[i], defaults);
    score(set.crossings[i]);
  });
  set.local_fit =
      fit_locally(set, check_history_is_complete(set, covered, context), model.normalising, context);
  if (const auto& fits = set.local_fit.calibration) {
    std::ranges::transform(*fits, model.normalising.begin(), &DeviceCalibration::constant);
    parallel_for(set.crossings.size(), context.feedback(), [&](std::size_t i) { score(set.crossings[i]); });
  }
  name_crossings(set, context);
  run_together({
      [&] { rank_by(set.crossings, with_private, &CrossingRisk::accidents_per_year, &Crossing::rank); },
      [&] {
        rank_by(set.crossings, with_private, &CrossingRisk::derailments_per_year, &Crossing::derailment_rank);
      },
  });
}

}  // namespace railrisk
