#pragma once

// The hazard register of a shared corridor: the hazards with their remedies, and the conditions under which
// each is present (conditions.h).
// Guarantees: a default value never makes a hazard present. An unknown answer names the input that it needs.
// Does not handle: how likely or how severe a hazard is.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// The eleven hazards of a shared corridor: Saat and Barkan, DOT/FRA/ORD-19/28, section 2.1 and Appendix A.

namespace railrisk {

/// In the report's order.
enum class Hazard : std::uint8_t {
  Derailment,
  ShiftedLoad,
  Aerodynamic,
  Vibration,
  MaintenanceIntrusion,
  Obstruction,
  Drainage,
  Evacuation,
  Hazmat,
  Fire,
  Interference
};
inline constexpr std::size_t hazard_count = static_cast<std::size_t>(Hazard::Interference) + 1;

/// Those of Table 2.2 that the tracks have a value for. They combine as bits.
enum HazardFactor : std::uint8_t {
  SpacingFactor = 1,
  SpeedFactor = 2,
  GeometryFactor = 4,
  InfrastructureFactor = 8,
  ControlFactor = 16,
  EquipmentFactor = 32,
  TrafficFactor = 64,
};

/// The remedies of Table 2.3 that the tracks may show to be in place. They combine as bits.
enum HazardRemedy : std::uint8_t { WiderSpacing = 1, Detection = 2, PhysicalBarrier = 4 };

struct HazardEntry {
  std::string_view name;  ///< Public: a value of the column `hazard`.
  std::string_view title;
  std::optional<int> priority;  ///< The report ranks five.
  unsigned factors = 0;
  std::string_view causes;
  unsigned remedies = 0;
  std::string_view other_remedies;  ///< The rest of Table 2.3, then those that Appendix C adds.
};

const std::array<HazardEntry, hazard_count>& hazard_catalogue();

inline const HazardEntry& entry_of(Hazard hazard) {
  return hazard_catalogue()[static_cast<std::size_t>(hazard)];
}

/// The hazard's remedies in words, less those that are `in_place`.
std::string remedies_for(Hazard hazard, unsigned in_place);

}  // namespace railrisk
