#include "railrisk/jobs/common/tracks/osm_track_counts.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/io/fields/names.h"
#include "railrisk/jobs/common/tracks/track_network.h"
#include "railrisk/network/repeats.h"
#include "railrisk/network/shared_lanes.h"

namespace railrisk {

namespace {

/// A count that the user has given is that of the line itself.
std::vector<bool> rows_counted_by_user(const TrackSet& set, const Input& input) {
  const auto is_count = [](std::string_view name) { return name_key(name) == "trackcount"; };
  std::vector<bool> given(set.records.size(), std::ranges::any_of(input.fields, [&](const auto& choice) {
                            return is_count(choice.first);
                          }));
  for (const Column& column : *set.records.source_columns) {
    if (!is_count(column.name())) continue;
    for (std::size_t row = 0; row < given.size(); ++row) {
      if (!trim(to_text(column[row])).empty()) given[row] = true;
    }
  }
  return given;
}

void report_shared_count(const Track& track, const std::vector<Stretch>& stretches, const TrackSet& set,
                         Findings& findings) {
  double shared_m = 0;
  double at_m = 0;
  for (const Stretch& stretch : stretches) {
    if (std::cmp_equal(stretch.state, track.lanes)) continue;
    shared_m += stretch.length_m();
    at_m = (stretch.from_m + stretch.to_m) / 2;
  }
  if (shared_m == 0) return;
  Finding finding = finding_on(
      set, track, at_m, "track_count_shared", Action::Repaired,
      fmt::format("It is tagged tracks={}, but for {:.0f} m parallel ways are drawn. There it shares that "
                  "count with them.",
                  track.lanes, shared_m));
  finding.field = "track_count";
  findings.add(std::move(finding));
}

void append_stretches(Track track, const std::vector<Stretch>& stretches, const Measurer& measurer,
                      std::vector<Track>& out) {
  track.repeats.reset();
  if (stretches.size() < 2) {
    if (!stretches.empty()) track.lanes = static_cast<int>(stretches.front().state);
    out.push_back(std::move(track));
    return;
  }
  const MeasuredLine whole = std::exchange(track.line, {});
  for (const Stretch& stretch : stretches) {
    Line points;
    whole.piece(stretch.from_m, stretch.to_m, points);
    std::optional<MeasuredLine> line = measurer.measure(std::move(points));
    if (!line) continue;
    Track& piece = out.emplace_back(track);
    piece.line = std::move(*line);
    piece.lanes = static_cast<int>(stretch.state);
    track.start_m += piece.line.length_m();
  }
}

}  // namespace

void settle_osm_track_counts(std::vector<Track>& tracks, const TrackSet& set, JobContext& context) {
  const auto has_lanes = [](const Track& track) { return track.lanes > 1; };
  if (!set.records.preset.starts_with("osm") || std::ranges::none_of(tracks, has_lanes)) return;
  const std::vector<bool> by_user = rows_counted_by_user(set, context.input("tracks"));
  std::vector<std::vector<Stretch>> stretches(tracks.size());
  mark_repeats(tracks);
  {
    const EdgeIndex index(tracks);
    parallel_for(tracks.size(), context.feedback(), [&](std::size_t i) {
      if (!has_lanes(tracks[i]) || by_user[tracks[i].row]) return;
      stretches[i] = own_lanes(tracks, index, i);
      report_shared_count(tracks[i], stretches[i], set, context.findings());
    });
  }
  const Measurer measurer(set.records.crs);
  std::vector<Track> settled;
  settled.reserve(tracks.size());
  for (std::size_t i = 0; i < tracks.size(); ++i)
    append_stretches(std::move(tracks[i]), stretches[i], measurer, settled);
  tracks = std::move(settled);
}

}  // namespace railrisk
