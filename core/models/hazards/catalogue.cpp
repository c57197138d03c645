#include "railrisk/models/hazards/catalogue.h"

namespace railrisk {

const std::array<HazardEntry, hazard_count>& hazard_catalogue() {
  constexpr unsigned all_three = WiderSpacing | Detection | PhysicalBarrier;
  constexpr unsigned of_running = SpacingFactor | SpeedFactor | GeometryFactor | ControlFactor;
  static constexpr std::array<HazardEntry, hazard_count> catalogue{{
      {"derailment", "Derailment on an adjacent track", 1, of_running | InfrastructureFactor,
       "track defects; method of operation; undetected train defects", all_three,
       "staff training; separation in time; higher track class; more guard rails or parapets"},
      {"shifted_load", "Shifted load", 2, of_running, "cargo poorly secured; high lateral forces", all_three,
       "training in securing loads; separation in time; shifted-load detectors; higher track class"},
      {"aerodynamic", "Aerodynamic interaction", std::nullopt, SpacingFactor | SpeedFactor | EquipmentFactor,
       "trains passing fast and close; wind", all_three, "lower speed; separation in time"},
      {"vibration", "Ground-borne vibration", std::nullopt,
       SpacingFactor | SpeedFactor | GeometryFactor | InfrastructureFactor, "high speed; susceptible soil",
       WiderSpacing, "lower speed"},
      {"maintenance_intrusion", "Intrusion of maintenance staff or equipment", 4, SpacingFactor | SpeedFactor,
       "staff or machines fouling the clearance", all_three,
       "staff training; lower speed; separation in time"},
      {"obstruction", "Obstruction from an adjacent track", 3, of_running,
       "another train; a collision at a crossing", all_three,
       "staff training; crossing protection; obstacle detection"},
      {"drainage", "Drainage problem", std::nullopt, SpacingFactor | GeometryFactor | InfrastructureFactor,
       "failed or undersized drains", WiderSpacing, "soil improvement; better drainage"},
      {"evacuation", "Evacuation onto an adjacent track", std::nullopt, SpacingFactor | EquipmentFactor,
       "poor guidance of passengers; vehicle design", all_three,
       "evacuation training; better vehicle design"},
      {"hazmat", "Hazardous materials", 5, SpacingFactor | EquipmentFactor | TrafficFactor,
       "a release after a derailment", WiderSpacing | PhysicalBarrier,
       "stronger tank cars; separation in time"},
      {"fire", "Fire on an adjacent track", std::nullopt, SpacingFactor | EquipmentFactor | TrafficFactor,
       "equipment failure; human action", WiderSpacing | PhysicalBarrier,
       "better vehicle design; separation in time"},
      {"emi", "Electromagnetic interference", std::nullopt,
       EquipmentFactor | InfrastructureFactor | ControlFactor, "overhead line and pantographs", 0,
       "staff training; equipment that resists interference"},
  }};
  return catalogue;
}

std::string remedies_for(Hazard hazard, unsigned in_place) {
  const HazardEntry& entry = entry_of(hazard);
  const unsigned open = entry.remedies & ~in_place;
  std::string text;
  if ((open & WiderSpacing) != 0) text += "wider spacing; ";
  if ((open & Detection) != 0) text += "intrusion detection; ";
  if ((open & PhysicalBarrier) != 0) text += "barrier; ";
  return text.append(entry.other_remedies);
}

}  // namespace railrisk
