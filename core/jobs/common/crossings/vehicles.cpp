#include "railrisk/jobs/common/crossings/vehicles.h"

#include <map>

namespace railrisk {

void count_trucks(CrossingSet& set, const CrossingModel& model) {
  if (!set.history || !set.history->window) return;
  const FieldValues& is_truck = set.history->records.field("truck");
  // The mix of vehicles changes slowly, so the years before the window count too.
  std::map<std::size_t, TruckCount> counts;
  for (const Accident& accident : set.history->accidents) {
    const std::optional<bool> truck = is_truck.flag(accident.row);
    if (!truck || accident.year > set.history->window->last) continue;
    for (const std::size_t i : accident.crossings) {
      const double share = 1.0 / static_cast<double>(accident.crossings.size());
      counts[i].traffic_percent = set.crossings[i].inputs.truck_percent.value();
      counts[i].accidents += share;
      counts[i].trucks += *truck ? share : 0;
    }
  }
  if (counts.empty()) return;
  std::vector<TruckCount> all;
  all.reserve(counts.size());
  for (const auto& [crossing, count] : counts) all.push_back(count);
  const double odds_ratio = fit_truck_odds_ratio(all, model.truck_odds_ratio);
  for (std::size_t i = 0; i < set.crossings.size(); ++i) {
    Crossing& crossing = set.crossings[i];
    const auto found = counts.find(i);
    crossing.inputs.truck_accident_percent = truck_accident_percent(
        found != counts.end() ? found->second : TruckCount{crossing.inputs.truck_percent.value()},
        odds_ratio);
  }
}

}  // namespace railrisk
