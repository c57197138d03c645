#pragma once

#include <QRectF>

#include "railrisk/report/charts/route_profile.h"

namespace railrisk {

struct DistanceRange {
  double from_m = 0;
  double to_m = 0;
};

/// Where a strip chart was drawn: the way between pixels and the route.
struct StripLayout {
  QRectF plot;
  QRectF crossings;  ///< The lanes below the plot; of no height if the route has none.
  QRectF zones;
  DistanceRange visible;

  double x_at(double distance_m) const;
  double distance_at(double x) const;
};

/// From the first segment's start to the last one's end.
DistanceRange whole_route(const RouteProfile& profile);

/// The range after zooming in by `factor` (out, below 1) about a distance, which keeps its place.
/// It stays on the route, and at least 10 m long.
DistanceRange zoomed(const RouteProfile& profile, DistanceRange range, double about_m, double factor);
DistanceRange panned(const RouteProfile& profile, DistanceRange range, double by_m);

/// The segment that shows at this pixel: the worst, where several share it. Null if there is none.
const RouteSegment* segment_under(const RouteProfile& profile, const StripLayout& layout, double x);
/// The crossing whose marker shows at this place, or null.
const ProfileCrossing* crossing_under(const RouteProfile& profile, const StripLayout& layout, QPointF place);

double marker_radius(int level);

}  // namespace railrisk
