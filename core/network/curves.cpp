// The radius is the chord divided by the change of heading along it. Each vertex's turn is spread over the
// halves of its two edges, so that a circle gives its own radius however it was sampled.
#include "railrisk/network/curves.h"

#include <span>

#include "railrisk/network/stations.h"

namespace railrisk {

namespace {

using Curved = std::optional<bool>;

struct Vertex {
  Vec3 place;
  double at_m = 0;
};

struct Bend {
  double at_m = 0;
  double radians = 0;
  double before_m = 0;  ///< The lengths of its edges.
  double after_m = 0;
};

/// The source's own vertices, less those so close to the last that their heading is noise.
std::vector<Vertex> vertices_of(const std::vector<Track>& tracks, const Route& route) {
  constexpr double closest_m = 2;
  std::vector<Vertex> vertices;
  for (const Leg& leg : route.legs) {
    const MeasuredLine& line = tracks[leg.track].line;
    for (std::size_t step = 0; step < line.places.size(); ++step) {
      const std::size_t i = leg.reversed ? line.places.size() - 1 - step : step;
      const double at_m = leg.to_route_m(line.along_m[i]);
      if (!line.added[i] && (vertices.empty() || at_m - vertices.back().at_m >= closest_m)) {
        vertices.push_back({line.places[i], at_m});
      }
    }
  }
  return vertices;
}

std::vector<Bend> bends_of(const std::vector<Vertex>& vertices) {
  std::vector<Bend> bends;
  bends.reserve(vertices.size());
  for (std::size_t i = 1; i + 1 < vertices.size(); ++i) {
    const Vertex& here = vertices[i];
    const Vec3 in = here.place - vertices[i - 1].place;
    const Vec3 out = vertices[i + 1].place - here.place;
    bends.push_back({here.at_m, std::atan2(dot(cross(in, out), up_at(here.place)), dot(in, out)),
                     here.at_m - vertices[i - 1].at_m, vertices[i + 1].at_m - here.at_m});
  }
  return bends;
}

double spread_from_m(const Bend& bend, const CurveRule& rule) {
  return bend.at_m - std::min(bend.before_m, rule.max_vertex_spacing_m) / 2;
}

double spread_to_m(const Bend& bend, const CurveRule& rule) {
  return bend.at_m + std::min(bend.after_m, rule.max_vertex_spacing_m) / 2;
}

std::vector<double> headings_at(const Stations& stations, std::span<const Bend> bends,
                                const CurveRule& rule) {
  std::vector<double> headings(stations.count);
  double heading = 0;
  std::size_t station = 0;
  for (const Bend& bend : bends) {
    const double from_m = spread_from_m(bend, rule);
    const double to_m = spread_to_m(bend, rule);
    const double rate = bend.radians / (to_m - from_m);
    for (; station < stations.count && stations.at(station) < to_m; ++station) {
      headings[station] = heading + rate * std::max(0.0, stations.at(station) - from_m);
    }
    heading += bend.radians;
  }
  std::fill(headings.begin() + static_cast<std::ptrdiff_t>(station), headings.end(), heading);
  return headings;
}

/// A turn between long edges could have been made on any radius up to the one that fills them. If that
/// widest radius is still a curve, the place is curved; otherwise it is unknown as far as a curve could
/// reach.
void mark_sparse_bend(const Bend& bend, const Stations& stations, const CurveRule& rule,
                      std::vector<Curved>& curved) {
  const double longest_curve_m = std::abs(bend.radians) * rule.radius_m;
  if (std::min(bend.before_m, bend.after_m) <= rule.max_vertex_spacing_m || longest_curve_m < rule.chord_m)
    return;
  const bool certain = longest_curve_m > (bend.before_m + bend.after_m) / 2;
  const double from_m = bend.at_m - std::min(bend.before_m, longest_curve_m) / 2;
  const double to_m = bend.at_m + std::min(bend.after_m, longest_curve_m) / 2;
  auto station =
      static_cast<std::size_t>(std::max(0.0, std::ceil((from_m - stations.first_m) / stations.step_m)));
  for (; station < stations.count && stations.at(station) <= to_m; ++station) {
    curved[station] = certain ? Curved(true) : std::nullopt;
  }
}

}  // namespace

Steps<Curved> find_curves(const std::vector<Track>& tracks, const Route& route, const CurveRule& rule) {
  if (route.length_m() < rule.chord_m) return Steps<Curved>();
  const std::vector<Bend> bends = bends_of(vertices_of(tracks, route));
  if (bends.empty()) return Steps<Curved>(false);

  // No turn is spread over the outer halves of the end edges, so a curve that runs to the end would fade.
  const auto margin_m = [&rule](double edge_m) {
    return edge_m <= rule.max_vertex_spacing_m ? edge_m / 2 : 0;
  };
  constexpr std::size_t steps_per_chord = 10;
  const Stations stations =
      Stations::between(margin_m(bends.front().before_m), route.length_m() - margin_m(bends.back().after_m),
                        rule.chord_m / steps_per_chord);
  const std::size_t window = std::min(steps_per_chord, stations.count - 1);
  if (window == 0) return Steps<Curved>();

  const std::vector<double> headings = headings_at(stations, bends, rule);
  const double limit = static_cast<double>(window) * stations.step_m / rule.radius_m;
  std::vector<Curved> curved(stations.count);
  for (std::size_t i = 0; i < stations.count; ++i) {
    const std::size_t first = stations.window_start(i, window);
    curved[i] = std::abs(headings[first + window] - headings[first]) > limit;
  }
  for (const Bend& bend : bends) mark_sparse_bend(bend, stations, rule, curved);
  return stations.steps_of(curved);
}

}  // namespace railrisk
