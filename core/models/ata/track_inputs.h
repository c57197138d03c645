#pragma once

#include <optional>

#include "railrisk/models/ata/track.h"

namespace railrisk {

enum class TrackKind : std::uint8_t { Main, Siding, Yard, Industrial };

/// Left and right are seen in the direction of the line.
enum class Barrier : std::uint8_t { None, Both, Left, Right };

/// The words of the input fields and settings, in the order of the enums.
const std::vector<std::string>& kind_words();
const std::vector<std::string>& control_words();
const std::vector<std::string>& equipment_words();
const std::vector<std::string>& structure_words();
const std::vector<std::string>& barrier_words();

/// What the source says of a track. Each member is declared in track_fields.cpp.
struct TrackInputs {
  std::optional<TrackKind> kind;
  std::optional<int> track_count;
  std::optional<double> spacing_m;
  std::optional<int> track_class;
  std::optional<double> mgt;
  std::optional<double> trains_per_day;
  std::optional<bool> passenger_only;
  std::optional<bool> signalled;
  std::optional<Control> control;
  std::optional<Speed> max_speed;
  std::optional<Speed> avg_speed;
  std::optional<bool> idw;
  std::optional<Equipment> equipment;
  std::optional<bool> hazmat;
  std::optional<Barrier> barrier;
  std::optional<bool> guard_rail;
  std::optional<bool> parapet;
  std::optional<Structure> structure;
  std::optional<bool> curved;
  std::optional<bool> on_gradient;
  std::optional<double> elevation_m;
  std::optional<bool> bridge;
  std::optional<bool> tunnel;
  std::optional<bool> electrified;
  std::optional<bool> ballastless;
  std::optional<double> bed_height_m;
  std::optional<double> shoulder_height_m;
  std::optional<double> passenger_trains;
  std::optional<bool> flammables;
  std::optional<bool> fuel_nearby;
  std::optional<bool> frequent_maintenance;
  std::optional<bool> poor_drainage;
  std::optional<double> derailment_rate;  ///< For a million train-miles.
  std::optional<double> milepost_from;
  std::optional<double> milepost_to;

  bool operator==(const TrackInputs&) const = default;
};

}  // namespace railrisk
