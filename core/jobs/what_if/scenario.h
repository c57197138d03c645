#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/common/stored/changes.h"

namespace railrisk {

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

/// From the TOML text of the file `name`. Throws Error, naming the line.
Scenario parse_scenario(const std::string& text, const std::string& name);
Scenario read_scenario(const std::string& path);
/// The text that parse_scenario() reads back.
std::string scenario_text(const Scenario& scenario);

/// "speed_mph = 40, barrier = true"
std::string describe_change(const TrackChange& change);
std::string describe_change(const CrossingChange& change);

}  // namespace railrisk
