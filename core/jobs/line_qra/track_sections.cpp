// Line sections from the input `tracks`.
#include <array>
#include <cmath>

#include "railrisk/base/parallel.h"
#include "railrisk/jobs/common/tracks/track_network.h"
#include "railrisk/jobs/line_qra/track_sites.h"
#include "railrisk/network/cutting.h"
#include "railrisk/network/surroundings.h"

namespace railrisk {

namespace {

/// A track is cut where a neighbour passes one of these, since fewer derailments reach it then.
constexpr std::array<double, 3> cut_spacings_m{10, 20, 40};

/// Beside a yard, neighbours come and go every few metres. Such slivers join the next piece.
std::vector<double> ends_of_pieces_m(double length_m, const Surroundings& around, double shortest_m) {
  std::vector<double> ends_m{0};
  for (const double m : piece_ends_m(length_m, around.changes_m(cut_spacings_m), 0)) {
    if (m - ends_m.back() > shortest_m && length_m - m > shortest_m) ends_m.push_back(m);
  }
  ends_m.push_back(length_m);
  return ends_m;
}

TrackPiece piece_between(const TrackSet& set, const Track& track, const Network& network,
                         const Surroundings& around, double from_m, double to_m) {
  const TrackInputs& given = set.inputs[track.row];
  TrackPiece piece{.row = track.row,
                   .length_m = to_m - from_m,
                   .tracks = track.lanes,
                   .spacing_assumed = track.lanes > 1 && !given.spacing_m};
  for (const Neighbour& neighbour : around.at((from_m + to_m) / 2)) {
    // Rounding lets the pieces beside a parallel track join again.
    double offset_m = std::round(neighbour.offset_m * 100) / 100;
    if (neighbour.nearest && given.spacing_m && track.lanes == 1)
      offset_m = std::copysign(*given.spacing_m, offset_m);
    piece.neighbours.push_back({neighbour.beside_lane, offset_m, network.tracks[neighbour.track].row});
  }
  // A source without any counts that draws a second track here evidently draws each track.
  const bool drawn_by_track = !piece.neighbours.empty() && !set.records.field("track_count").in_source();
  piece.tracks_unknown = track.main && !given.track_count && !drawn_by_track;
  track.line.piece(from_m, to_m, piece.line);
  return piece;
}

}  // namespace

LineSet read_track_sections(JobContext& context) {
  const Settings& settings = context.settings();
  TrackSet set = read_tracks(context);
  const std::unique_ptr<const Network> network = build_network(set, context);
  const TrackSites sites(set, settings, settings);
  const AdjacencyRule rule{settings.number("adjacency.min_spacing_m"),
                           settings.number("adjacency.max_spacing_m"),
                           settings.number("adjacency.max_angle_degrees")};
  std::vector<double> row_length_m(set.inputs.size());
  for (const Track& track : network->tracks) row_length_m[track.row] += track.line.length_m();

  std::vector<std::vector<LineSite>> by_track(network->tracks.size());
  parallel_for(by_track.size(), context.feedback(), [&](std::size_t i) {
    const Track& track = network->tracks[i];
    if (track.repeats || sites.left_out(track.row)) return;
    const TrackInputs& given = set.inputs[track.row];
    const auto milepost = [&](double m) -> std::optional<double> {
      if (!given.milepost_from || !given.milepost_to) return std::nullopt;
      return std::lerp(*given.milepost_from, *given.milepost_to,
                       (track.start_m + m) / row_length_m[track.row]);
    };
    const Surroundings around(*network, i, rule);
    const std::vector<double> ends_m =
        ends_of_pieces_m(track.line.length_m(), around, settings.number("segments.min_length_m"));
    for (std::size_t end = 1; end < ends_m.size(); ++end) {
      LineSite site =
          sites.site_of(piece_between(set, track, *network, around, ends_m[end - 1], ends_m[end]));
      site.milepost_from = milepost(ends_m[end - 1]);
      site.milepost_to = milepost(ends_m[end]);
      by_track[i].push_back(std::move(site));
    }
  });

  LineSet lines{.input = "tracks", .crs = network->crs, .source_columns = set.records.source_columns};
  for (std::size_t i = 0; i < by_track.size(); ++i) {
    const Track& track = network->tracks[i];
    if (const auto reason = sites.left_out(track.row); reason && !track.repeats)
      lines.left_out_m[*reason] += track.line.length_m() * track.lanes;
    for (LineSite& site : by_track[i]) lines.add(std::move(site));
  }
  return lines;
}

}  // namespace railrisk
