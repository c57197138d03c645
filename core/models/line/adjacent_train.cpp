#include "railrisk/models/line/adjacent_train.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "railrisk/models/intrusion/lateral_travel.h"

namespace railrisk {

std::vector<AdjacentTrack> tracks_side_by_side(int tracks, double spacing_m, double p_cannot_stop) {
  std::vector<AdjacentTrack> neighbours;
  for (int own = 0; own < tracks; ++own) {
    for (int other = 0; other < tracks; ++other) {
      if (other != own) neighbours.push_back({own, (own - other) * spacing_m, p_cannot_stop});
    }
  }
  return neighbours;
}

double p_adjacent_train(std::vector<AdjacentTrack> neighbours, int tracks, Speed speed, double p_towards) {
  std::ranges::stable_sort(neighbours, {},
                           [](const AdjacentTrack& track) { return std::abs(track.offset_m); });
  // For each track and side: that the nearer neighbours have no train, so that no collision counts twice.
  std::map<std::pair<int, bool>, double> clear;
  double sum = 0;
  for (const AdjacentTrack& track : neighbours) {
    double& so_far = clear.try_emplace({track.beside, track.offset_m > 0}, 1).first->second;
    sum += p_towards * reach_probability(speed, std::abs(track.offset_m)) * so_far * track.p_cannot_stop;
    so_far *= 1 - track.p_cannot_stop;
  }
  return std::min(1.0, sum / tracks);
}

}  // namespace railrisk
