#include "railrisk/models/crossing_qra/crossing_qra.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

constexpr double days_a_year = 365;
constexpr double seconds_a_day = 86400;

double vehicle_seconds(const CrossingQraRules& rules, double road_adt) {
  return road_adt * rules.traffic_in_service * rules.vehicle_crossing_s;
}

}  // namespace

double track_occupancy(const CrossingQraRules& rules, double road_adt) {
  return vehicle_seconds(rules, road_adt) / (rules.service_hours * 3600);
}

double lethality_at(const std::vector<double>& speeds_kmh, const std::vector<double>& values, Speed speed) {
  std::size_t i = 0;
  while (i + 1 < speeds_kmh.size() && speed.kmh() > speeds_kmh[i]) ++i;
  const double from_kmh = i > 0 ? speeds_kmh[i - 1] : 0;
  const double from = i > 0 ? values[i - 1] : 0;
  return std::clamp(from + (values[i] - from) * (speed.kmh() - from_kmh) / (speeds_kmh[i] - from_kmh), 0.0,
                    1.0);
}

bool is_equipment_fault(std::string_view event) {
  return event.size() == 3 && event >= "RE2" && event <= "RE7";
}

CrossingQraModel::CrossingQraModel(TreeAnalysis trees, CrossingQraRules rules)
    : trees_(std::move(trees)),
      rules_(std::move(rules)),
      event_tree_(trees_.event_tree(crossing_event_tree)) {
  const TreeModel& model = trees_.model();
  for (int number = 1; number <= protection_class_count; ++number) {
    const auto found = find_part(model.cases, fmt::format("class_{}", number));
    if (!found)
      throw Error(
          fmt::format("{}: there is no case 'class_{}', which crossing-qra needs.", model.file, number));
    cases_.push_back(*found);
  }
  for (std::size_t i = 0; i < model.events.size(); ++i) {
    const BasicEvent& event = model.events[i];
    if (event.kind == BasicEvent::Kind::PerYear && is_equipment_fault(event.name)) equipment_.push_back(i);
    if (event.kind != BasicEvent::Kind::Supplied) continue;
    if (event.name != "RE8" && event.name != "vehicle_on_track") {
      throw Error(
          fmt::format("{}: crossing-qra supplies only RE8 and vehicle_on_track. Give '{}' a probability.",
                      event.place, event.name));
    }
    (event.name == "RE8" ? breakdown_ : vehicle_on_track_) = i;
  }
  for (const TreeScenario& scenario : event_tree().scenarios) collisions_.push_back(collision_of(scenario));
  if (std::ranges::none_of(collisions_, [](const auto& collision) { return collision.has_value(); })) {
    throw Error(fmt::format("{}: no scenario is tagged car, motorbike, heavy or bus, so none would do harm.",
                            event_tree().place));
  }
}

std::optional<CrossingQraModel::Collision> CrossingQraModel::collision_of(
    const TreeScenario& scenario) const {
  if (scenario.tags.empty()) return std::nullopt;
  const bool braking = scenario.has_tag("braking");
  for (std::size_t i = 0; i < road_vehicle_tags.size(); ++i) {
    if (scenario.has_tag(road_vehicle_tags.at(i)) && scenario.tags.size() == (braking ? 2 : 1))
      return Collision{rules_.occupants.at(i), braking};
  }
  throw Error(fmt::format(
      "{}: the tags of '{}' must be one of car, motorbike, heavy and bus, with or without braking.",
      scenario.place, scenario.name));
}

const TreeCase& CrossingQraModel::protection(int protection_class) const {
  return trees().cases[cases_.at(static_cast<std::size_t>(protection_class - 1))];
}

std::vector<std::size_t> CrossingQraModel::causes() const {
  std::vector<std::size_t> events;
  for (const CauseShare& cause : trees_.shares(event_tree().initiator, event_probabilities(trees())))
    events.push_back(cause.event);
  return events;
}

std::vector<double> CrossingQraModel::probabilities(const CrossingQraInputs& in,
                                                    const CrossingAdjustment& adjustment) const {
  std::vector<double> p = event_probabilities(trees(), in.trains_per_day * days_a_year);
  if (rules_.faults_meet_all_trains) {
    // A line with less than a train a day keeps the thesis's figure, which is then the higher.
    for (const std::size_t i : equipment_) p[i] = std::max(p[i], trees().events[i].value / days_a_year);
  }
  if (breakdown_ && in.trains_per_day > 0) {  // Eqs. 4.15 and 4.16
    p[*breakdown_] =
        rules_.breakdown * vehicle_seconds(rules_, in.road_adt) / seconds_a_day / in.trains_per_day;
  }
  if (vehicle_on_track_) p[*vehicle_on_track_] = track_occupancy(rules_, in.road_adt);
  for (std::size_t i = 0; i < p.size(); ++i) {
    if (!adjustment.event_probabilities.empty()) p[i] = adjustment.event_probabilities[i].value_or(p[i]);
    if (!adjustment.event_factors.empty()) p[i] *= adjustment.event_factors[i];
    p[i] = std::min(p[i], 1.0);
  }
  apply_case(trees(), protection(in.protection_class), p);
  return p;
}

/// By scenario, given a collision.
std::vector<double> CrossingQraModel::collision_shares(std::vector<double> p) const {
  if (vehicle_on_track_) p[*vehicle_on_track_] = 1;
  std::vector<double> shares = trees_.scenario_probabilities(event_tree_, p);
  double braked = 0;
  double unbraked = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    if (const std::optional<Collision>& collision = collisions_[i])
      (collision->braking ? braked : unbraked) += shares[i];
  }
  if (braked + unbraked <= 0) {
    throw Error(
        fmt::format("{}: no collision is possible, so recorded ones cannot be divided among its scenarios.",
                    event_tree().place));
  }
  const double in_time = unbraked > 0 ? (1 - rules_.late_entry_share) * braked / (braked + unbraked) : 1;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const std::optional<Collision>& collision = collisions_[i];
    if (collision && shares[i] > 0)
      shares[i] *= collision->braking ? in_time / braked : (1 - in_time) / unbraked;
  }
  return shares;
}

CrossingQra CrossingQraModel::assess(const CrossingQraInputs& in,
                                     const CrossingAdjustment& adjustment) const {
  const std::vector<double> p = probabilities(in, adjustment);
  const std::string& hazard = event_tree().initiator;
  const double each_passage = trees_.probability(hazard, p);
  CrossingQra result{.hazards_per_year = std::min(1.0, each_passage * adjustment.hazard_factor) *
                                         in.trains_per_day * days_a_year,
                     .impact = impact_speed(rules_.braking, in.speed, in.sight_m, in.gradient_permille),
                     .safe_speed = highest_safe_speed(rules_.braking, in.sight_m, in.gradient_permille),
                     .sight_needed_m = stopping_distance_m(rules_.braking, in.speed, in.gradient_permille)};
  if (result.hazards_per_year > 0) {
    for (const CauseShare& cause : trees_.shares(hazard, p)) {
      if (cause.share > 0) result.causes.push_back({cause.event, p[cause.event], cause.share});
    }
    std::ranges::sort(result.causes, [](const CrossingCause& a, const CrossingCause& b) {
      return a.share != b.share ? a.share > b.share : a.event < b.event;
    });
  }

  const std::vector<double> scenarios = trees_.scenario_probabilities(event_tree_, p);
  const std::optional<double>& anchor = adjustment.collisions_per_year;
  const std::vector<double> shares = anchor ? collision_shares(p) : std::vector<double>();
  result.outcomes.reserve(scenarios.size());
  for (std::size_t i = 0; i < scenarios.size(); ++i) {
    RiskOutcome& outcome =
        result.outcomes.emplace_back(RiskOutcome{result.hazards_per_year * scenarios[i], 0, i, false});
    const std::optional<Collision>& collision = collisions_[i];
    if (!collision) continue;
    const Speed speed = collision->braking ? result.impact : in.speed;
    if (anchor) outcome.per_year = *anchor * shares[i];
    outcome.accident = anchor || speed.mps() > 0;
    if (outcome.accident) result.collisions_per_year += outcome.per_year;
    // Eq. 4.18
    outcome.fwi = in.passengers * lethality_at(rules_.lethality_kmh, rules_.train_lethality, speed) +
                  collision->occupants * lethality_at(rules_.lethality_kmh, rules_.vehicle_lethality, speed);
    if (!adjustment.severity_factors.empty()) outcome.fwi *= adjustment.severity_factors[i];
  }
  return result;
}

}  // namespace railrisk
