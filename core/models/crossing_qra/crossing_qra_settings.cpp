// The functions of crossing_qra.h that declare and read its settings.
#include "railrisk/base/error.h"
#include "railrisk/models/crossing_qra/crossing_qra.h"

namespace railrisk {

std::vector<SettingSpec> crossing_qra_model_settings() {
  using Numbers = std::vector<double>;
  std::vector<SettingSpec> specs{
      {.key = "crossing_qra.service_hours",
       .default_value = 12.0,
       .help = "Hours a day in which trains run.",
       .min = 0.1,
       .max = 24},
      {.key = "crossing_qra.traffic_in_service",
       .default_value = 0.7,
       .help = "The share of a day's road traffic that falls in those hours.",
       .min = 0,
       .max = 1},
      {.key = "crossing_qra.vehicle_crossing_s",
       .default_value = 5.0,
       .help = "Seconds that a road vehicle takes to cross.",
       .min = 0.1,
       .max = 600},
      {.key = "crossing_qra.breakdown",
       .default_value = 0.0011,
       .help = "The probability of a disabling breakdown of a road vehicle: P1 in Eq. 4.16.",
       .min = 0,
       .max = 1},
      {.key = "crossing_qra.fault_meets",
       .default_value = std::string("one_train"),
       .help = "How many trains meet failed equipment on a day that it is out of order. Marchetta's Eq. 4.14 "
               "counts one; all_trains is the more cautious.",
       .choices = {"one_train", "all_trains"}},
      {.key = "crossing_qra.late_entry_share",
       .default_value = 0.6,
       .help = "If anchored: the share of collisions in which the vehicle enters too late for the train to "
               "brake. The default is the share of vehicles that were moving in Texas's accidents.",
       .min = 0,
       .max = 1},
      {.key = "crossing_qra.occupants",
       .default_value = Numbers{1.3, 1, 1, 40},
       .help = "People in a car, on a motorbike, in a heavy vehicle and in a bus.",
       .min = 0,
       .max = 500,
       .count = road_vehicle_tags.size()},
      {.key = "crossing_qra.lethality_kmh",
       .default_value = Numbers{12, 90},
       .help = "The impact speeds at which lethality is given. Straight lines join 0 and these points.",
       .min = 0.1,
       .max = 500,
       .ascending = true},
      {.key = "crossing_qra.vehicle_lethality",
       .default_value = Numbers{5.55e-3, 4.93e-2},
       .help = "FWI for each person in the road vehicle, at those speeds.",
       .min = 0,
       .max = 1},
      {.key = "crossing_qra.train_lethality",
       .default_value = Numbers{7.26e-6, 8.51e-5},
       .help = "FWI for each person in the train, at those speeds.",
       .min = 0,
       .max = 1}};
  const std::vector<SettingSpec> braking = braking_settings();
  specs.insert(specs.end(), braking.begin(), braking.end());
  return specs;
}

CrossingQraRules crossing_qra_rules(const Settings& settings) {
  CrossingQraRules rules{.braking = braking_model(settings),
                         .service_hours = settings.number("crossing_qra.service_hours"),
                         .traffic_in_service = settings.number("crossing_qra.traffic_in_service"),
                         .vehicle_crossing_s = settings.number("crossing_qra.vehicle_crossing_s"),
                         .breakdown = settings.number("crossing_qra.breakdown"),
                         .faults_meet_all_trains = settings.text("crossing_qra.fault_meets") == "all_trains",
                         .occupants = settings.numbers("crossing_qra.occupants"),
                         .lethality_kmh = settings.numbers("crossing_qra.lethality_kmh"),
                         .vehicle_lethality = settings.numbers("crossing_qra.vehicle_lethality"),
                         .train_lethality = settings.numbers("crossing_qra.train_lethality"),
                         .late_entry_share = settings.number("crossing_qra.late_entry_share")};
  const std::size_t points = rules.lethality_kmh.size();
  if (points == 0 || rules.vehicle_lethality.size() != points || rules.train_lethality.size() != points) {
    throw Error(
        "crossing_qra.lethality_kmh, crossing_qra.vehicle_lethality and crossing_qra.train_lethality need "
        "equally many numbers, and at least one.");
  }
  return rules;
}

}  // namespace railrisk
