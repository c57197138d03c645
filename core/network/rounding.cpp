#include "railrisk/network/rounding.h"

#include <algorithm>
#include <set>

namespace railrisk {

namespace {

constexpr std::size_t sample_size = 5000;
/// Fewer distinct coordinates, or fewer distinct edges, can lie on a grid by design.
constexpr std::size_t least_evidence = 30;
/// The share of a step by which a coordinate may miss the grid after a change of CRS.
constexpr double grid_tolerance = 0.01;
constexpr double coarsest_grid_m = 250;

/// Edges from all over the input, as their two ends.
Line sample_edges(const std::vector<Track>& tracks) {
  constexpr std::size_t most_tracks = 500;
  const std::size_t stride = 1 + tracks.size() / most_tracks;
  const std::size_t per_track = 2 * sample_size / (1 + tracks.size() / stride);
  Line ends;
  for (std::size_t t = 0; t < tracks.size(); t += stride) {
    const MeasuredLine& line = tracks[t].line;
    const std::size_t full = ends.size() + per_track;
    for (std::size_t i = 1, before = 0; i < line.points.size() && ends.size() < full; ++i) {
      if (line.added[i]) continue;
      ends.insert(ends.end(), {line.points[before], line.points[i]});
      before = i;
    }
  }
  return ends;
}

/// The largest step, not below `finest`, of which all gaps between the values are multiples.
std::optional<double> common_step(const Line& points, double Point::*axis, double finest) {
  std::vector<double> values;
  values.reserve(points.size());
  for (const Point& point : points) values.push_back(point.*axis);
  std::ranges::sort(values);
  std::vector<double> gaps;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (const double gap = values[i] - values[i - 1]; gap > finest * grid_tolerance) gaps.push_back(gap);
  }
  if (gaps.size() < least_evidence) return std::nullopt;
  std::ranges::sort(gaps);
  // The widest gaps are so many steps that they would multiply the step's own error.
  gaps.resize(std::max(least_evidence, gaps.size() / 2));

  constexpr int most_divisions = 20;
  for (int division = 1; division <= most_divisions && gaps.front() / division >= finest; ++division) {
    const double step = gaps.front() / division;
    const auto on_grid = [step](double gap) {
      return std::abs(std::remainder(gap / step, 1.0)) < grid_tolerance;
    };
    if (std::ranges::all_of(gaps, on_grid)) return step;
  }
  return std::nullopt;
}

std::size_t distinct_edges(const Line& ends, Point step) {
  std::set<Point> edges;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    const Point edge{std::round(std::abs(ends[i + 1].x - ends[i].x) / step.x),
                     std::round(std::abs(ends[i + 1].y - ends[i].y) / step.y)};
    if (edge.x > 0 && edge.y > 0) edges.insert(edge);
  }
  return edges.size();
}

double grid_size_m(const Line& ends, const Measurer& measurer) {
  constexpr double finest_m = 0.05;
  constexpr double probe = 1e-4;
  const Point origin = ends.front();
  const auto here = measurer.place(origin);
  const auto east = measurer.place({origin.x + probe, origin.y});
  const auto south = measurer.place({origin.x, origin.y - probe});
  if (!here || !east || !south) return 0;
  const Point metres_per_unit{distance(*here, *east) / probe, distance(*here, *south) / probe};

  const auto step_x = common_step(ends, &Point::x, finest_m / metres_per_unit.x);
  const auto step_y = common_step(ends, &Point::y, finest_m / metres_per_unit.y);
  if (!step_x || !step_y || distinct_edges(ends, {*step_x, *step_y}) < least_evidence) return 0;
  const double size_m = std::max(*step_x * metres_per_unit.x, *step_y * metres_per_unit.y);
  return size_m <= coarsest_grid_m ? size_m : 0;
}

}  // namespace

double rounding_step_m(const std::vector<Track>& tracks, const Measurer& measurer) {
  Line ends = sample_edges(tracks);
  if (ends.empty()) return 0;
  const double in_own_crs_m = grid_size_m(ends, measurer);
  for (Point& point : ends) point = measurer.lon_lat(point);
  return std::max(in_own_crs_m, grid_size_m(ends, Measurer(Crs::wgs84())));
}

}  // namespace railrisk
