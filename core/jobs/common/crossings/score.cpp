#include <algorithm>
#include <tuple>

#include "railrisk/base/parallel.h"
#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/jobs/common/crossings/defaults.h"
#include "railrisk/jobs/common/crossings/history.h"
#include "railrisk/jobs/common/crossings/place_names.h"
#include "railrisk/jobs/common/crossings/vehicles.h"
#include "railrisk/models/levels.h"

namespace railrisk {

namespace {

/// 1 is the highest. Ties go by id and then by position, so that the order of the rows does not matter.
void rank_by(std::vector<Crossing>& crossings, bool with_private, double (*value)(const Crossing&),
             std::optional<int> Crossing::*rank) {
  std::vector<std::pair<double, Crossing*>> order;
  order.reserve(crossings.size());
  for (Crossing& crossing : crossings) {
    if (with_private || crossing.inputs.is_public.value_or(true))
      order.emplace_back(value(crossing), &crossing);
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
  const auto for_each = [&](const auto& step) {
    parallel_for(set.crossings.size(), context.feedback(), [&](std::size_t i) { step(set.crossings[i]); });
  };
  const auto score = [&](Crossing& crossing) {
    crossing.risk = crossing_risk(factors_of(crossing.inputs), model);
  };
  for_each([&](Crossing& crossing) { fill_unknowns(crossing, defaults); });
  if (settings.text("crossings.derailment.method") == "calibrated") count_trucks(set, model);
  for_each([&](Crossing& crossing) {
    score(crossing);
    crossing.forecast.usdot_per_year = crossing.risk.accidents_per_year;
  });
  const std::vector<std::size_t> trusted = check_history_is_complete(set, covered, context);
  set.local_fit = fit_locally(set, trusted, model.normalising, context);
  if (const auto& fits = set.local_fit.calibration) {
    std::ranges::transform(*fits, model.normalising.begin(), &DeviceCalibration::constant);
    for_each(score);
  }
  set.forecast = forecast_accidents(set, context);
  for (Crossing& crossing : set.crossings)
    crossing.level = crossing_level(crossing.risk.accidents_per_year, breaks);
  name_crossings(set, context);

  const auto rank = [&](std::optional<int> Crossing::*member, double (*value)(const Crossing&)) {
    return [=, &set] { rank_by(set.crossings, with_private, value, member); };
  };
  run_together(
      {rank(&Crossing::rank, [](const Crossing& c) { return c.risk.accidents_per_year; }),
       rank(&Crossing::usdot_rank, [](const Crossing& c) { return c.forecast.usdot_per_year; }),
       rank(&Crossing::derailment_rank, [](const Crossing& c) { return c.risk.derailments_per_year; })});
  set_p_top_tenth(set, context.feedback());
}

}  // namespace railrisk
