#include "railrisk/jobs/common/tracks/track_network.h"

#include <fmt/format.h>

#include "railrisk/base/parallel.h"
#include "railrisk/jobs/common/tracks/osm_track_counts.h"
#include "railrisk/network/overlaps.h"

namespace railrisk {

namespace {

std::vector<Track> measure_row(TrackSet& set, std::size_t row, const Measurer& measurer, Findings& findings) {
  const TrackInputs& inputs = set.inputs[row];
  std::vector<Track> parts;
  for (Line& line : set.records.geometry[row].lines) {
    std::optional<MeasuredLine> measured = measurer.measure(line);
    if (!measured) {
      findings.add(set.records.finding(row, "zero_length", Action::LeftOut,
                                       "The line, or a part of it, has no length."));
      continue;
    }
    line = Line{line.front()};
    parts.push_back({.line = std::move(*measured),
                     .row = row,
                     .start_m = parts.empty() ? 0 : parts.back().start_m + parts.back().line.length_m(),
                     .lanes = inputs.track_count.value_or(1),
                     .lane_spacing_m = inputs.spacing_m.value_or(set.defaults.spacing_m),
                     .main = set.kind(row) == TrackKind::Main,
                     .yard = set.kind(row) == TrackKind::Yard || set.kind(row) == TrackKind::Industrial,
                     .bridge = inputs.bridge.value_or(false),
                     .tunnel = inputs.tunnel.value_or(false)});
  }
  return parts;
}

std::vector<Track> measure_all(TrackSet& set, JobContext& context) {
  const Measurer measurer(set.records.crs);
  std::vector<std::vector<Track>> by_row(set.records.size());
  parallel_for(by_row.size(), context.feedback(), [&](std::size_t row) {
    try {
      by_row[row] = measure_row(set, row, measurer, context.findings());
    } catch (const Error& error) {
      throw Error(fmt::format(
          "{}, feature {}: {} If the file's coordinate system is wrong, give it with --crs tracks=EPSG:n.",
          set.records.label, set.records.features[row], error.what()));
    }
  });
  std::vector<Track> tracks;
  tracks.reserve(by_row.size());
  for (std::vector<Track>& parts : by_row) std::ranges::move(parts, std::back_inserter(tracks));
  if (tracks.empty()) throw Error(fmt::format("{}: none of its lines has any length.", set.records.label));
  return tracks;
}

std::string overlaps_in_words(const TrackSet& set) {
  return fmt::format(
      "{:.2f} km lie on part of another line and count twice; see the findings overlapping_line",
      set.overlap_m / 1000);
}

void report_overlaps(TrackSet& set, const Network& network, JobContext& context) {
  const Overlaps overlaps = find_overlaps(network, context.feedback());
  for (const Overlap& overlap : overlaps.pairs) {
    const std::string message =
        fmt::format("For {:.0f} m the line lies on that of track {}. Both count, but not as neighbours.",
                    overlap.length_m, set.records.id(network.tracks[overlap.other].row));
    context.findings().add(finding_on(set, network.tracks[overlap.track], overlap.at_m, "overlapping_line",
                                      Action::Noted, message));
  }
  set.overlap_m = overlaps.length_m;
  if (set.overlap_m > 0)
    context.feedback().warn(fmt::format("{}: {}.", set.records.label, overlaps_in_words(set)));
}

}  // namespace

std::unique_ptr<const Network> build_network(TrackSet& set, JobContext& context) {
  std::vector<Track> tracks = measure_all(set, context);
  settle_osm_track_counts(tracks, set, context);
  auto network = std::make_unique<const Network>(set.records.crs, std::move(tracks), context.feedback());
  for (const Track& track : network->tracks) {
    if (!track.repeats) continue;
    const std::string message =
        fmt::format("The line repeats that of track {}. It keeps its segments, but enters no total.",
                    set.records.id(network->tracks[*track.repeats].row));
    context.findings().add(
        finding_on(set, track, track.line.length_m() / 2, "repeated_line", Action::Noted, message));
  }
  report_overlaps(set, *network, context);
  return network;
}

void describe_overlaps(const TrackSet& set, Results& results) {
  if (set.overlap_m == 0) return;
  results.summary.push_back(overlaps_in_words(set));
  results.notes.emplace_back("overlap_km", fmt::format("{:.3f}", set.overlap_m / 1000));
}

Finding finding_on(const TrackSet& set, const Track& track, double at_m, std::string code, Action action,
                   std::string message) {
  Finding finding = set.records.finding(track.row, std::move(code), action, std::move(message));
  finding.position = track.line.point_at(at_m);
  return finding;
}

}  // namespace railrisk
