#pragma once

#include <span>

#include "railrisk/models/ata/track_inputs.h"
#include "railrisk/models/hazards/catalogue.h"

namespace railrisk {

struct HazardTrack {
  const TrackInputs* given = nullptr;
  TrackKind kind = TrackKind::Main;
};

/// A place on a track that has at least one neighbour.
struct HazardSite {
  HazardTrack own;
  std::span<const HazardTrack> neighbours;
  std::optional<bool> near_crossing;  ///< Unknown if no crossings were given.
};

struct HazardAnswer {
  std::optional<bool> present;
  std::string_view needs;  ///< If that is unknown: the input that would tell.

  bool operator==(const HazardAnswer&) const = default;
};

/// Our reading of Table 2.1. Only what the source states counts: a default never makes a hazard present.
HazardAnswer hazard_at(Hazard hazard, const HazardSite& site, Speed high_speed);

}  // namespace railrisk
