#include "railrisk/jobs/common/qra/tunnel/track_tunnels.h"

#include <algorithm>

#include "railrisk/jobs/common/tracks/track_network.h"

namespace railrisk {

namespace {

void measure(TunnelRun& run, const TrackSet& set, const Network& network) {
  double train_m = 0;
  double counted_m = 0;
  for (const Leg& leg : run.legs) {
    const Track& track = network.tracks[leg.track];
    const TrackInputs& inputs = set.inputs[track.row];
    run.length_m += leg.length_m;
    if (inputs.trains_per_day) {
      train_m += *inputs.trains_per_day * track.lanes * leg.length_m;
      counted_m += leg.length_m;
    }
    if (const std::optional<Speed> speed = inputs.max_speed ? inputs.max_speed : inputs.avg_speed)
      run.speed_kmh = std::max(run.speed_kmh.value_or(0), speed->kmh());
  }
  if (counted_m > 0) run.trains_per_day = train_m / counted_m;
}

}  // namespace

std::vector<TunnelRun> find_tunnel_runs(const TrackSet& set, const Network& network, Findings& findings) {
  std::vector<TunnelRun> runs;
  for (const Route& route : network.routes.routes) {
    bool inside = false;
    for (const Leg& leg : route.legs) {
      const Track& track = network.tracks[leg.track];
      if (track.tunnel && track.yard)
        findings.add(finding_on(set, track, leg.length_m / 2, "tunnel_without_passengers", Action::Noted,
                                "A yard or industrial track in a tunnel gets no tunnel risk: the model is "
                                "for passenger trains."));
      const bool counts = track.tunnel && !track.yard && !track.repeats;
      if (counts && !inside) runs.emplace_back();
      if (counts) runs.back().legs.push_back(leg);
      inside = counts;
    }
  }
  for (TunnelRun& run : runs) measure(run, set, network);
  std::ranges::sort(runs, {}, [](const TunnelRun& run) { return run.legs.front().track; });
  return runs;
}

Line line_of(const TunnelRun& run, const Network& network) {
  Line line;
  Line piece;
  for (const Leg& leg : run.legs) {
    network.tracks[leg.track].line.piece(0, leg.length_m, piece);
    if (leg.reversed) std::ranges::reverse(piece);
    line.insert(line.end(), piece.begin() + (!line.empty() && line.back() == piece.front() ? 1 : 0),
                piece.end());
  }
  if (run.legs.front().reversed) std::ranges::reverse(line);
  return line;
}

}  // namespace railrisk
