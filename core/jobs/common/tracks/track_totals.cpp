#include "railrisk/jobs/common/tracks/track_totals.h"

#include "railrisk/base/parallel.h"
#include "railrisk/jobs/common/tracks/track_network.h"

namespace railrisk {

namespace {

std::vector<TrackTotal> pieces_of(const MeasuredLine& line, const ZoneFinder& zone_finder,
                                  const ZoneFinder& region_finder) {
  const Steps<ZoneIndex> zones = zone_finder.along(line);
  const Steps<ZoneIndex> regions = region_finder.along(line);
  std::vector<double> cuts_m = zones.changes_m();
  cuts_m.insert(cuts_m.end(), regions.changes_m().begin(), regions.changes_m().end());
  const std::vector<double> ends_m = piece_ends_m(line.length_m(), std::move(cuts_m), 0);

  std::vector<TrackTotal> pieces;
  for (std::size_t i = 1; i < ends_m.size(); ++i) {
    const double middle_m = (ends_m[i - 1] + ends_m[i]) / 2;
    pieces.push_back(
        {.region = regions.at(middle_m), .zone = zones.at(middle_m), .length_m = ends_m[i] - ends_m[i - 1]});
  }
  return pieces;
}

/// That of the busiest track that meets there. A default is no measurement, and does not count.
std::optional<double> mgt_over(const Turnout& turnout, const TrackSet& set, const Network& network) {
  if (!set.records.field("mgt").in_source()) return std::nullopt;
  std::optional<double> most;
  const Vec3 place = network.tracks[turnout.track].line.place_at(turnout.at_m);
  for (const Approach& approach : network.index.tracks_near(place, same_place_m))
    most = std::max(most, set.inputs[network.tracks[approach.track].row].mgt);
  return most;
}

}  // namespace

TrackTotal& TrackTotals::in(ZoneIndex region, ZoneIndex zone) {
  return totals_.try_emplace({region, zone}, TrackTotal{.region = region, .zone = zone}).first->second;
}

void TrackTotals::count_turnouts(const TrackSet& set, const Network& network, const ZoneFinder& zones,
                                 const ZoneFinder& regions) {
  for (const Turnout& turnout : network.routes.turnouts) {
    const Point point = network.tracks[turnout.track].line.point_at(turnout.at_m);
    TrackTotal& total = in(regions.at(point), zones.at(point));
    ++total.turnouts;
    if (const std::optional<double> mgt = mgt_over(turnout, set, network)) {
      ++total.turnouts_with_mgt;
      total.turnout_mgt += *mgt;
    }
  }
}

std::vector<TrackTotal> TrackTotals::list() const {
  std::vector<TrackTotal> all;
  all.reserve(totals_.size());
  for (const auto& entry : totals_) all.push_back(entry.second);
  return all;
}

std::vector<TrackTotal> track_totals(JobContext& context, const Zoning& zoning) {
  TrackSet set = read_tracks(context);
  require_overlap(context, zoning, input_extent("tracks", set.records));
  const std::unique_ptr<const Network> network = build_network(set, context);
  const ZoneFinder zone_finder(zoning.zone_map(), network->crs);
  const ZoneFinder region_finder(zoning.region_map(), network->crs);
  std::vector<std::vector<TrackTotal>> pieces(network->tracks.size());
  parallel_for(pieces.size(), context.feedback(), [&](std::size_t i) {
    if (!network->tracks[i].repeats)
      pieces[i] = pieces_of(network->tracks[i].line, zone_finder, region_finder);
  });

  TrackTotals totals;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    for (const TrackTotal& piece : pieces[i]) {
      TrackTotal& total = totals.in(piece.region, piece.zone);
      total.length_m += piece.length_m;
      if (network->tracks[i].yard) total.yard_length_m += piece.length_m;
    }
  }
  totals.count_turnouts(set, *network, zone_finder, region_finder);
  return totals.list();
}

}  // namespace railrisk
