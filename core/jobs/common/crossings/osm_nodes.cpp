#include "railrisk/jobs/common/crossings/osm_nodes.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/parallel.h"
#include "railrisk/io/fields/ways.h"
#include "railrisk/network/edge_index.h"

namespace railrisk {

namespace {

struct WayOfNode {
  double distance_m = 0;
  std::string why_not_kept;
};

/// For each crossing, the way that its node is on.
class NodesOnWays {
 public:
  NodesOnWays(const CrossingSet& set, double on_way_m, Feedback& feedback)
      : ways(set.crossings.size()), on_way_m_(on_way_m), feedback_(feedback) {
    const Measurer measurer(set.records.crs);
    places_.reserve(set.crossings.size());
    for (const Crossing& crossing : set.crossings)
      places_.push_back(crossing.positions.empty() ? std::nullopt
                                                   : measurer.place(crossing.positions.front()));
  }

  void look_among(const Ways& lines) {
    if (lines.all.empty()) return;
    const std::vector<Track> tracks = measured(lines);
    const EdgeIndex index(tracks);
    parallel_for(ways.size(), feedback_, [&](std::size_t i) {
      if (!places_[i]) return;
      for (const Approach& near : index.tracks_near(*places_[i], on_way_m_)) {
        const std::string& why_not_kept = lines.all[tracks[near.track].row].why_not_kept;
        // A node that a railway shares with a tramway is the railway's.
        constexpr double tie_m = 0.05;
        const double distance_m = near.distance_m + (why_not_kept.empty() ? 0 : tie_m);
        if (!ways[i] || distance_m < ways[i]->distance_m) ways[i] = {distance_m, why_not_kept};
      }
    });
  }

  /// The nodes that have their way keep it, whatever is looked among next.
  void settle() {
    for (std::size_t i = 0; i < ways.size(); ++i) {
      if (ways[i]) places_[i].reset();
    }
  }

  bool all_settled() const { return std::ranges::none_of(places_, &std::optional<Vec3>::has_value); }

  std::vector<std::optional<WayOfNode>> ways;

 private:
  std::vector<Track> measured(const Ways& lines) const {
    const Measurer measurer(lines.crs.known() ? lines.crs : Crs::wgs84());
    std::vector<Track> tracks(lines.all.size());
    parallel_for(tracks.size(), feedback_, [&](std::size_t i) {
      tracks[i].row = i;
      try {
        tracks[i].line = measurer.measure(lines.all[i].line).value_or(MeasuredLine());
      } catch (const Error&) {
        tracks[i].line = {};  // No node is on a line that is off the globe.
      }
    });
    std::erase_if(tracks, [](const Track& track) { return track.line.points.empty(); });
    return tracks;
  }

  std::vector<std::optional<Vec3>> places_;
  double on_way_m_;
  Feedback& feedback_;
};

void look_among_tracks(NodesOnWays& nodes, const Records& tracks) {
  Ways kept{tracks.crs};
  for (const Geometry& geometry : tracks.geometry) {
    for (const Line& line : geometry.lines) kept.all.push_back({line, ""});
  }
  nodes.look_among(kept);
  for (const RecordFile& file : tracks.files) nodes.look_among(*file.ways_not_kept);
  nodes.settle();
}

/// Returns whether it has any ways.
bool look_in_own_file(NodesOnWays& nodes, const Input& file, const Input* tracks, JobContext& context) {
  const auto is_all_of_it = [&](const Input* other) {
    return !other->source && other->layer.empty() && other->path == file.path;
  };
  if (tracks != nullptr && std::ranges::any_of(each_file(*tracks), is_all_of_it)) return true;
  const std::optional<Ways> ways = read_ways_beside(file, context.settings(), context.feedback());
  if (ways) nodes.look_among(*ways);
  return ways.has_value();
}

void report_unknown_ways(const std::string& label, JobContext& context) {
  const std::string message = fmt::format(
      "{} has OpenStreetMap's crossings without their ways, so those on tramways and disused tracks are "
      "scored too. Use a file that holds both, such as the .osm.pbf extract.",
      label);
  context.feedback().warn(message);
  context.findings().add(
      {.input = "crossings", .code = "ways_unknown", .action = Action::Assumed, .message = message});
}

}  // namespace

void keep_nodes_on_the_railway(CrossingSet& set, const Records* tracks, JobContext& context) {
  const double on_way_m = context.settings().number("crossings.on_way_m");
  if (on_way_m == 0 || set.crossings.empty() || !set.records.crs.known()) return;
  NodesOnWays nodes(set, on_way_m, context.feedback());
  const bool osm_tracks = tracks != nullptr && tracks->preset.starts_with("osm");
  if (osm_tracks) look_among_tracks(nodes, *tracks);
  const std::vector<const Input*> files = each_file(context.input("crossings"));
  std::vector<bool> has_own_ways(files.size());
  for (std::size_t i = 0; i < files.size() && !nodes.all_settled(); ++i) {
    has_own_ways[i] =
        look_in_own_file(nodes, *files[i], osm_tracks ? &context.input("tracks") : nullptr, context);
    if (!osm_tracks && !has_own_ways[i]) report_unknown_ways(set.records.files.at(i).label, context);
  }

  std::vector<Crossing> kept;
  for (std::size_t i = 0; i < set.crossings.size(); ++i) {
    const std::optional<WayOfNode>& way = nodes.ways[i];
    const std::size_t row = set.crossings[i].row;
    if (way && !way->why_not_kept.empty()) {
      context.findings().add(set.records.finding(row, "off_the_railway", Action::LeftOut,
                                                 "Its node is on the way of " + way->why_not_kept));
      continue;
    }
    const std::size_t file = &set.records.file_of(row) - set.records.files.data();
    if (!way && has_own_ways[file] && !set.crossings[i].positions.empty()) {
      context.findings().add(set.records.finding(
          row, "node_on_no_way", Action::Assumed,
          "Its node is on no track of the file. It is taken to be on a railway in service."));
    }
    kept.push_back(std::move(set.crossings[i]));
  }
  set.crossings = std::move(kept);
}

}  // namespace railrisk
