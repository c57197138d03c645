#pragma once

#include <algorithm>
#include <cmath>

#include "railrisk/network/polygons/ground.h"
#include "railrisk/network/polygons/longitudes.h"
#include "railrisk/network/zone_map.h"

namespace railrisk {

/// Follows lines through a flat map: cuts each edge wherever the zone may change, and asks who owns the
/// middle of each piece. A `Plane` has these members, and need know nothing of longitudes that repeat:
///
///     ZoneIndex owner(Point point);
///     void add_cuts(Point a, Point b, std::vector<double>& shares);  // of the way from a to b, in any order
template <class Plane>
class ZoneTracer {
 public:
  ZoneTracer(Plane& plane, const Ground& ground, const Bounds& bounds)
      : plane_(plane),
        wraps_(ground.in_degrees()),
        tolerance_(ground.tolerance()),
        bounds_(bounds.grown(tolerance_)) {}

  ZoneIndex at(Point point) {
    ZoneIndex zone;
    for_each_shift(point.x, point.x, [&](double shift) {
      const Point moved{point.x + shift, point.y};
      if (!zone && bounds_.contains(moved)) zone = plane_.owner(moved);
    });
    return zone;
  }

  std::vector<ZoneRun> along(std::span<const Point> line) {
    std::vector<ZoneRun> runs;
    for (std::size_t i = 1; i < line.size(); ++i) {
      const Point a = line[i - 1];
      const Point b = line[i];
      const double length = std::sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
      if (!std::isfinite(length)) {
        extend(runs, static_cast<double>(i), std::nullopt);
      } else if (length > 0) {
        trace(a, b, tolerance_ / length, static_cast<double>(i - 1), runs);
      } else if (!runs.empty()) {
        runs.back().end = static_cast<double>(i);
      }
    }
    if (runs.empty() && !line.empty()) runs.push_back({static_cast<double>(line.size() - 1), at(line[0])});
    return runs;
  }

 private:
  template <class Visit>
  void for_each_shift(double west, double east, const Visit& visit) const {
    if (wraps_) {
      for_each_turn(west, east, bounds_, visit);
    } else {
      visit(0.0);
    }
  }

  static void extend(std::vector<ZoneRun>& runs, double end, ZoneIndex zone) {
    if (!runs.empty() && runs.back().zone == zone) {
      runs.back().end = end;
    } else if (runs.empty() || end > runs.back().end) {
      runs.push_back({end, zone});
    }
  }

  void trace(Point a, Point b, double least_share, double start, std::vector<ZoneRun>& runs) {
    cuts_.clear();
    for_each_shift(std::min(a.x, b.x), std::max(a.x, b.x), [&](double shift) {
      plane_.add_cuts({a.x + shift, a.y}, {b.x + shift, b.y}, cuts_);
    });
    std::ranges::sort(cuts_);
    double from = 0;
    for (const double cut : cuts_) {
      if (cut - from <= least_share || 1 - cut <= least_share) continue;
      extend(runs, start + cut, at(point_between(a, b, (from + cut) / 2)));
      from = cut;
    }
    extend(runs, start + 1, at(point_between(a, b, (from + 1) / 2)));
  }

  Plane& plane_;
  bool wraps_;
  double tolerance_;
  Bounds bounds_;
  std::vector<double> cuts_;
};

}  // namespace railrisk
