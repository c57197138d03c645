#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "railrisk/base/units.h"

namespace railrisk {

/// The warning device at a level crossing, from the weakest to the best.
enum class Device : std::uint8_t { Passive, Lights, Gates };

inline constexpr std::array<std::string_view, 3> device_names{"passive", "lights", "gates"};

constexpr std::size_t index_of(Device device) { return static_cast<std::size_t>(device); }
constexpr std::string_view name_of(Device device) { return device_names[index_of(device)]; }

/// Accidents seen at one crossing. No history is zero years, which is not the same as no accidents.
struct AccidentCount {
  double accidents = 0;
  double years = 0;
};

/// All that the models need to know of a crossing. Trains and vehicles are counted by the day.
struct CrossingFactors {
  Device device = Device::Passive;
  double aadt = 0;
  double trains = 0;  ///< Through and switching.
  double switching_trains = 0;
  double day_through_trains = 0;
  Speed max_speed;
  int main_tracks = 1;
  int other_tracks = 0;
  int lanes = 2;
  bool paved = true;
  bool urban = false;
  Speed road_speed;
  double truck_percent = 0;
  AccidentCount history;
  std::optional<double> population_per_km2;
  std::optional<double> truck_accident_percent;  ///< If unknown, it follows from truck_percent.
};

}  // namespace railrisk
