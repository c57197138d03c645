#pragma once

#include <span>

#include "railrisk/models/ata/index.h"

namespace railrisk {

/// A track and one of its neighbours, at one place.
struct AtaPair {
  AtaTrack own;
  AtaTrack other;
  double spacing_m = 0;
  double closest_m = 0;  ///< The spacings that are possible. Both equal spacing_m where that is known.
  double widest_m = 0;
  Height height = Height::Level;  ///< Of `own`.
  bool height_assumed = false;

  bool spacing_assumed() const { return closest_m != widest_m; }
  PairScore outgoing(PresenceFrom presence) const {
    return score_pair(own, other, spacing_m, height, presence);
  }
  PairScore incoming(PresenceFrom presence) const {
    return score_pair(other, own, spacing_m, opposite(height), presence);
  }
};

struct IndexRange {
  int lowest = 0;
  int highest = 0;
};

/// The range of one track's index, summed both ways over its pairs, as the assumed inputs take every value.
/// Inputs outside `open` keep the value that they have.
IndexRange index_range(std::span<const AtaPair> pairs, PresenceFrom presence, AtaInputs open);

AtaInputs all_ata_inputs();

}  // namespace railrisk
