#pragma once

// Collisions and their severity at one level crossing. Their frequency is given, or comes from the trees.
// Guarantees: trees that lack a protection class or the event tree are refused when the model is made. Each
// crossing gets one outcome for each scenario.
// Does not handle: missing inputs, verdicts (models/indicators), or a derailment after the collision.

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/models/braking/braking.h"
#include "railrisk/models/crossing/factors.h"
#include "railrisk/models/indicators/indicators.h"
#include "railrisk/models/trees/tree_analysis.h"

// The risk of a level crossing from its fault and event trees: Marchetta (2023), section 4.4.

namespace railrisk {

inline constexpr int protection_class_count = 7;

/// The event tree that the model follows, and its hazard's name in the results.
inline constexpr std::string_view crossing_event_tree = "crossing";

/// The scenarios' tags for the vehicle that is hit.
inline constexpr std::array<std::string_view, 4> road_vehicle_tags{"car", "motorbike", "heavy", "bus"};

/// Classes 1 to 4 close the road, 5 warns, and 6 and 7 do neither.
constexpr Device device_of_class(int protection_class) {
  return protection_class <= 4 ? Device::Gates : protection_class == 5 ? Device::Lights : Device::Passive;
}

struct CrossingQraInputs {
  int protection_class = 1;  ///< 1 to 7, as in Table 4.16.
  Speed speed;               ///< 0 where trains stop first.
  double trains_per_day = 0;
  double sight_m = 0;
  double road_adt = 0;
  double gradient_permille = 0;  ///< Positive uphill.
  double passengers = 0;
};

/// Make it with crossing_qra_rules().
struct CrossingQraRules {
  BrakingModel braking;
  double service_hours = 0;
  double traffic_in_service = 0;
  double vehicle_crossing_s = 0;
  double breakdown = 0;
  bool faults_meet_all_trains = false;
  std::vector<double> occupants;  ///< In the order of road_vehicle_tags.
  std::vector<double> lethality_kmh;
  std::vector<double> vehicle_lethality;
  std::vector<double> train_lethality;
  double late_entry_share = 0;  ///< Of anchored collisions: those that come too suddenly for braking.
};

/// The settings `crossing_qra.*` of the model, and those of braking.
std::vector<SettingSpec> crossing_qra_model_settings();
/// Throws Error if the lists of lethality differ in length.
CrossingQraRules crossing_qra_rules(const Settings& settings);

/// Eq. 4.17. It passes 1 on a road too busy for it.
double track_occupancy(const CrossingQraRules& rules, double road_adt);

/// FWI for each person, on straight lines from 0 through the points and on past the last. At most 1.
double lethality_at(const std::vector<double>& speeds_kmh, const std::vector<double>& values, Speed speed);

/// Whether the event is one of RE2 to RE7, whose yearly figure counts days out of order (Eq. 4.13).
bool is_equipment_fault(std::string_view event);

/// What carries the trees to one crossing. An empty list changes nothing.
struct CrossingAdjustment {
  std::vector<std::optional<double>> event_probabilities;  ///< For each event, in place of the trees' own.
  std::vector<double> event_factors;
  double hazard_factor = 1;
  std::vector<double> severity_factors;  ///< For each scenario.
  /// The anchor. The trees then only divide the collisions among the scenarios.
  std::optional<double> collisions_per_year;
};

struct CrossingCause {
  std::size_t event = 0;
  double probability = 0;
  double share = 0;
};

struct CrossingQra {
  double hazards_per_year = 0;
  double collisions_per_year = 0;
  Speed impact;                          ///< After braking.
  Speed safe_speed;                      ///< The highest from which a train stops within sight.
  std::optional<double> sight_needed_m;  ///< Unknown where the brakes cannot hold the train.
  std::vector<CrossingCause> causes;     ///< Those with a share, the largest first.
  std::vector<RiskOutcome> outcomes;     ///< One for each scenario.
};

class CrossingQraModel {
 public:
  /// Throws Error, naming the place, if the trees lack a class or the event tree, or have a tag or a
  /// supplied event that means nothing here.
  CrossingQraModel(TreeAnalysis trees, CrossingQraRules rules);

  const TreeModel& trees() const { return trees_.model(); }
  const CrossingQraRules& rules() const { return rules_; }
  const EventTree& event_tree() const { return trees().event_trees[event_tree_]; }
  const TreeCase& protection(int protection_class) const;
  /// The events on which the hazard depends.
  std::vector<std::size_t> causes() const;

  CrossingQra assess(const CrossingQraInputs& in, const CrossingAdjustment& adjustment = {}) const;

 private:
  struct Collision {
    double occupants = 0;
    bool braking = false;
  };

  std::optional<Collision> collision_of(const TreeScenario& scenario) const;
  std::vector<double> probabilities(const CrossingQraInputs& in, const CrossingAdjustment& adjustment) const;
  std::vector<double> collision_shares(std::vector<double> p) const;

  TreeAnalysis trees_;
  CrossingQraRules rules_;
  std::size_t event_tree_;
  std::vector<std::size_t> cases_;                    ///< By class, from 0.
  std::vector<std::optional<Collision>> collisions_;  ///< By scenario.
  std::vector<std::size_t> equipment_;
  std::optional<std::size_t> breakdown_;
  std::optional<std::size_t> vehicle_on_track_;
};

}  // namespace railrisk
