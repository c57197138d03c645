#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "railrisk/network/track.h"

namespace railrisk {

/// A few edges in a row of one track: those between two of its vertices.
struct EdgeRun {
  std::uint32_t track = 0;
  std::uint32_t first = 0;
  std::uint32_t last = 0;
};

/// A track's edges, in order, in runs that are short enough to have tight boxes.
std::vector<EdgeRun> edge_runs(const std::vector<Track>& tracks, std::size_t track);

/// The point of a track that is nearest to a place.
struct Approach {
  std::size_t track = 0;
  double at_m = 0;
  double distance_m = 0;
};

/// Finds tracks by place, from any thread. Repeated tracks are not in it. The tracks must outlive it.
class EdgeIndex {
 public:
  explicit EdgeIndex(const std::vector<Track>& tracks);
  ~EdgeIndex();

  /// Overwrites `out` with the runs that may have a lane within `reach_m` of the line of `run`.
  void runs_near(EdgeRun run, double reach_m, std::vector<EdgeRun>& out) const;
  /// Each track whose line comes within `reach_m`, in the order of the tracks.
  std::vector<Approach> tracks_near(Vec3 place, double reach_m) const;

 private:
  struct Tree;
  const std::vector<Track>& tracks_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace railrisk
