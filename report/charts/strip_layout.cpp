#include "railrisk/report/charts/strip_layout.h"

#include <algorithm>
#include <cmath>

namespace railrisk {

namespace {

constexpr double shortest_view_m = 10;

DistanceRange kept_on_route(const RouteProfile& profile, double from_m, double length_m) {
  const DistanceRange whole = whole_route(profile);
  if (length_m >= whole.to_m - whole.from_m) return whole;
  from_m = std::max(whole.from_m, std::min(from_m, whole.to_m - length_m));
  return {from_m, from_m + length_m};
}

}  // namespace

double StripLayout::x_at(double distance_m) const {
  if (visible.to_m <= visible.from_m) return plot.left();
  return plot.left() + plot.width() * (distance_m - visible.from_m) / (visible.to_m - visible.from_m);
}

double StripLayout::distance_at(double x) const {
  if (plot.width() <= 0) return visible.from_m;
  return visible.from_m + (visible.to_m - visible.from_m) * (x - plot.left()) / plot.width();
}

DistanceRange whole_route(const RouteProfile& profile) {
  if (profile.segments.empty()) return {};
  return {profile.segments.front().from_m, profile.segments.back().to_m};
}

DistanceRange zoomed(const RouteProfile& profile, DistanceRange range, double about_m, double factor) {
  const double before_m = range.to_m - range.from_m;
  if (before_m <= 0 || factor <= 0) return whole_route(profile);
  const double length_m = std::max(before_m / factor, shortest_view_m);
  return kept_on_route(profile, about_m - (about_m - range.from_m) * length_m / before_m, length_m);
}

DistanceRange panned(const RouteProfile& profile, DistanceRange range, double by_m) {
  return kept_on_route(profile, range.from_m + by_m, range.to_m - range.from_m);
}

const RouteSegment* segment_under(const RouteProfile& profile, const StripLayout& layout, double x) {
  if (layout.plot.isEmpty() || x < layout.plot.left() || x > layout.plot.right()) return nullptr;
  const double from_m = layout.distance_at(std::floor(x));
  const double to_m = layout.distance_at(std::floor(x) + 1);
  // Unknown hides a segment that has no neighbour, but none that has an index.
  const auto severity = [](const RouteSegment& s) { return std::pair(s.index.value_or(0), s.unknown.ata); };
  const RouteSegment* worst = nullptr;
  for (auto it = std::ranges::upper_bound(profile.segments, from_m, {}, &RouteSegment::to_m);
       it != profile.segments.end() && it->from_m < to_m; ++it) {
    if (worst == nullptr || severity(*it) > severity(*worst)) worst = &*it;
  }
  return worst;
}

const ProfileCrossing* crossing_under(const RouteProfile& profile, const StripLayout& layout, QPointF place) {
  if (place.y() < layout.crossings.top() || place.y() > layout.crossings.bottom()) return nullptr;
  const auto offset = [&](const ProfileCrossing& crossing) {
    return std::abs(layout.x_at(crossing.at_m) - place.x());
  };
  const ProfileCrossing* found = nullptr;
  for (const ProfileCrossing& crossing : profile.crossings) {
    if (crossing.at_m < layout.visible.from_m || crossing.at_m > layout.visible.to_m) continue;
    if (offset(crossing) > marker_radius(crossing.level) + 1) continue;
    if (found == nullptr ||
        std::pair(crossing.level, -offset(crossing)) > std::pair(found->level, -offset(*found))) {
      found = &crossing;
    }
  }
  return found;
}

double marker_radius(int level) { return 2.4 + 0.6 * level; }

}  // namespace railrisk
