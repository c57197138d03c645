#pragma once

#include <array>
#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/models/ata/track_inputs.h"

namespace railrisk {

struct KindDefaults {
  int track_class = 0;
  double mgt = 0;
  Speed speed;
  bool signalled = false;
  Control control = Control::Typical;
};

struct TrackDefaults {
  TrackKind kind = TrackKind::Main;
  std::array<KindDefaults, 4> by_kind;
  double spacing_m = 0;
  AtaTrack others;  ///< The inputs that do not depend on the kind.
};

std::vector<SettingSpec> track_default_settings();
TrackDefaults track_defaults(const Settings& settings);

/// The track with defaults in place of its unknowns, each marked in `assumed`. What follows from another
/// input (no signals in dark territory, no hazmat on a passenger line) is not an assumption.
/// `barrier` is set if it has one on both sides.
AtaTrack with_defaults(const TrackInputs& inputs, const TrackDefaults& defaults);

}  // namespace railrisk
