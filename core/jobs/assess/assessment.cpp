#include "railrisk/jobs/assess/assessment.h"

namespace railrisk {

std::optional<double> Assessment::intrusions_per_year(const Segment& segment, std::size_t initiating_track,
                                                      double probability) const {
  const TrackRunning& of_track = running[network->tracks[initiating_track].row];
  if (track_of(segment).repeats) return 0;
  if (!of_track.has_rate) return std::nullopt;
  return expected_derailments(of_track.miles_a_year(segment.length_m())) * probability;
}

std::optional<double> Assessment::intrusions_per_year(const Segment& segment) const {
  if (segment.places.empty()) return 0;
  double reached = 0;
  for (const PairPlace& place : segment.places) reached += place.p_outgoing;
  return intrusions_per_year(segment, segment.track, reached);
}

bool Assessment::assumes_trains(const Segment& segment) const {
  const TrackRunning& of_track = running[track_of(segment).row];
  return of_track.trains_assumed && of_track.has_rate && !segment.places.empty();
}

const TrackBallast* Assessment::ballast_of(const Segment& segment) const {
  const auto found = ballast.find(track_of(segment).row);
  return found == ballast.end() ? nullptr : &found->second;
}

}  // namespace railrisk
