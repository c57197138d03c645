#pragma once

// Lines for tests, drawn in metres on a plane that is true to scale near its origin.
#include <cmath>

#include "railrisk/base/geometry.h"

namespace railrisk {

inline const Crs drawing_crs{"+proj=tmerc +lat_0=40 +lon_0=-100 +k=1 +datum=WGS84 +units=m +type=crs"};

/// Eastwards, `y` north of the axis.
inline Line straight(double from_x, double to_x, double y) { return {{from_x, y}, {to_x, y}}; }

/// Sets off eastwards from `start` and turns left, with a vertex every `step_m`.
inline Line arc(Point start, double radius_m, double length_m, double step_m) {
  Line line;
  for (int i = 0; i * step_m <= length_m; ++i) {
    const double angle = i * step_m / radius_m;
    line.push_back({start.x + radius_m * std::sin(angle), start.y + radius_m * (1 - std::cos(angle))});
  }
  return line;
}

inline Line reversed(const Line& line) { return {line.rbegin(), line.rend()}; }

}  // namespace railrisk
