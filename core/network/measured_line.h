#pragma once

#include <optional>
#include <vector>

#include "railrisk/network/earth.h"
#include "railrisk/network/transform.h"

namespace railrisk {

/// A line with the distance along it, on the ellipsoid, to each vertex. It has two vertices or more, and no
/// edge of zero length or of more than 500 m.
struct MeasuredLine {
  Line points;  ///< In the CRS of the input.
  std::vector<Vec3> places;
  std::vector<double> along_m;
  std::vector<bool> added;  ///< The vertex is not the source's: it divides a long edge.

  double length_m() const { return along_m.back(); }
  /// The edge that holds the distance: that from vertex i to vertex i + 1.
  std::size_t edge_at(double m) const;
  Point point_at(double m) const;
  Vec3 place_at(double m) const;
  /// The distance to a position that is counted in vertices, as in ZoneRun.
  double distance_to(double vertex) const;
  /// Overwrites `out` with the part between two distances, on the source's own vertices.
  void piece(double from_m, double to_m, Line& out) const;
};

/// Measures the lines of one CRS, from any thread.
class Measurer {
 public:
  explicit Measurer(const Crs& crs);

  /// No value for a line without length. Throws Error if a vertex is not on the globe.
  std::optional<MeasuredLine> measure(Line line) const;
  /// No value if it is not on the globe.
  std::optional<Vec3> place(Point point) const;
  Point lon_lat(Point point) const { return to_lon_lat_(point); }

 private:
  void append_long_edge(MeasuredLine& line, Point end, double length_m) const;

  Transform to_lon_lat_;
  bool in_degrees_;
};

}  // namespace railrisk
