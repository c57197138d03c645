#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "railrisk/base/units.h"
#include "railrisk/models/crossing/upgrades.h"

namespace railrisk {

/// What is left unknown stays as it is.
struct TrackChange {
  std::optional<Speed> speed;
  /// The nearest neighbour is put at this distance and none is left closer. Tracks behind move with it.
  std::optional<double> spacing_m;
  std::optional<int> track_class;
  std::optional<bool> barrier;  ///< On both sides, and between the tracks of a centre line.
  std::optional<bool> guard_rail;
  std::optional<bool> parapet;
  std::optional<bool> idw;

  bool operator==(const TrackChange&) const = default;
  /// This change with a later one on top of it.
  TrackChange then(const TrackChange& later) const;
};

struct CrossingChange {
  std::optional<Speed> max_speed;
  std::optional<Upgrade> upgrade;

  bool operator==(const CrossingChange&) const = default;
  CrossingChange then(const CrossingChange& later) const;
};

/// A change to a track, or to the part of it between two distances.
struct TrackEdit {
  std::string id;
  std::optional<std::int64_t> feature;  ///< `track_feature`, to tell apart tracks that share an id.
  std::optional<double> from_m;
  std::optional<double> to_m;
  TrackChange change;
  std::string place;  ///< For messages: the file and line that it was read from.
};

struct CrossingEdit {
  std::string id;
  CrossingChange change;
  std::string place;
};

/// Changes to try on a results file. It names tracks and crossings as the source does, so it outlives a run.
/// Where edits overlap, the later one wins.
struct Scenario {
  std::vector<TrackEdit> tracks;
  std::vector<CrossingEdit> crossings;
};

/// The words of a scenario file, in the order of the enum Upgrade.
const std::vector<std::string>& upgrade_words();

/// From the TOML text of the file `name`. Throws Error, naming the line.
Scenario parse_scenario(const std::string& text, const std::string& name);
Scenario read_scenario(const std::string& path);
/// The text that parse_scenario() reads back.
std::string scenario_text(const Scenario& scenario);

/// "speed_mph = 40, barrier = true"
std::string describe_change(const TrackChange& change);
std::string describe_change(const CrossingChange& change);

}  // namespace railrisk
