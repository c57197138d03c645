#pragma once

// What a scenario or a measure can change in a stored track or crossing.
#include <optional>
#include <string>
#include <vector>

#include "railrisk/base/field.h"
#include "railrisk/jobs/common/crossings/crossing.h"
#include "railrisk/models/ata/track_inputs.h"
#include "railrisk/models/crossing/upgrades.h"

namespace railrisk {

/// What is left unknown stays as it is. With `spacing_m`, the nearest neighbour is put at that distance and
/// none is left closer; tracks behind move with it. A barrier also stands between a centre line's tracks.
using TrackChange = TrackInputs;

struct CrossingChange {
  CrossingInputs inputs;
  std::optional<Upgrade> upgrade;

  bool operator==(const CrossingChange&) const = default;
};

/// The earlier change with the later one on top of it.
TrackChange combined(TrackChange earlier, const TrackChange& later);
CrossingChange combined(CrossingChange earlier, const CrossingChange& later);

/// The other unit in which a key may be given: `speed_kmh` for `speed_mph`.
struct OtherUnit {
  std::string key;
  std::string symbol;
  double in_first = 1;  ///< One of it, in the key's own unit.
};

/// A field as a scenario names and limits it.
template <class Inputs>
struct Changeable {
  FieldSpec spec;
  std::string label;
  std::string unit;
  std::optional<OtherUnit> other_unit;
  std::string widget;
  Member<Inputs> value;
};

/// The fields that are declared with a ScenarioKey, in the order of their positions.
const std::vector<Changeable<TrackInputs>>& changeable_track_fields();
const std::vector<Changeable<CrossingInputs>>& changeable_crossing_fields();

/// The words of a scenario file, in the order of the enum Upgrade.
const std::vector<std::string>& upgrade_words();

}  // namespace railrisk
