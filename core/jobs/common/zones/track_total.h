#pragma once

#include "railrisk/network/zone_map.h"

namespace railrisk {

/// What the tracks in one region and one zone add up to. Track outside every region or zone has no index.
struct TrackTotal {
  ZoneIndex region;
  ZoneIndex zone;
  double length_m = 0;
  double yard_length_m = 0;   ///< Yard and industrial track.
  int turnouts_with_mgt = 0;  ///< Those at which a track has a recorded tonnage.
  double turnout_mgt = 0;     ///< The sum over those.
  int turnouts = 0;           ///< Counted where lines branch.
  double ata_km = 0;          ///< The sum of `ata_initiating` × kilometres.
  double lc_accidents = 0;
  double lc_derailments = 0;
  double ata_unknown_m = 0;
  double lc_unknown_m = 0;
  double derailments = 0;
  double collisions = 0;
  int crossings = 0;
  int risk_level = 0;  ///< The highest.
};

}  // namespace railrisk
