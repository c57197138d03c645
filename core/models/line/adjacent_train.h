#pragma once

#include <vector>

#include "railrisk/base/units.h"

namespace railrisk {

/// A track beside one of the tracks of a section. It may be another of them.
struct AdjacentTrack {
  int beside = 0;            ///< Which track of the section, from 0.
  double offset_m = 0;       ///< To the left of that track.
  double p_cannot_stop = 0;  ///< That a train on it is too near to stop.
};

/// The neighbours that the evenly spaced tracks of a centre line are to each other.
std::vector<AdjacentTrack> tracks_side_by_side(int tracks, double spacing_m, double p_cannot_stop);

/// That a train on an adjacent track runs into a derailment: the mean over the section's `tracks`. The train
/// leaves to one side with `p_towards`, and blocks every track that it reaches there.
double p_adjacent_train(std::vector<AdjacentTrack> neighbours, int tracks, Speed speed, double p_towards);

}  // namespace railrisk
