#include "railrisk/network/profile.h"

namespace railrisk {

namespace {

/// Replaces each run of heights off the ground by a straight line between the ground at its two ends.
void span_structures(std::vector<std::optional<double>>& heights_m, const std::vector<bool>& on_ground) {
  std::size_t first = 0;
  for (std::size_t end = 0; end <= heights_m.size(); ++end) {
    if (end < heights_m.size() && !on_ground[end]) continue;
    const bool has_ends = first > 0 && end < heights_m.size() && heights_m[first - 1] && heights_m[end];
    for (std::size_t i = first; i < end; ++i) {
      const double share = static_cast<double>(i + 1 - first) / static_cast<double>(end + 1 - first);
      heights_m[i] =
          has_ends ? std::optional(std::lerp(*heights_m[first - 1], *heights_m[end], share)) : std::nullopt;
    }
    first = end + 1;
  }
}

}  // namespace

Profile::Profile(const std::vector<Track>& tracks, const Route& route, const Elevation& dem,
                 const Transform& to_dem)
    : stations_(Stations::between(0, route.length_m(), step_m)) {
  Line points(stations_.count);
  std::vector<bool> on_ground(stations_.count);
  auto leg = route.legs.begin();
  for (std::size_t i = 0; i < stations_.count; ++i) {
    while (leg + 1 != route.legs.end() && stations_.at(i) > leg->start_m + leg->length_m) ++leg;
    const Track& track = tracks[leg->track];
    points[i] = track.line.point_at(leg->to_track_m(stations_.at(i)));
    on_ground[i] = !track.bridge && !track.tunnel;
  }
  to_dem.apply(points);
  std::vector<std::optional<double>> heights_m = dem.heights_m(points);
  span_structures(heights_m, on_ground);
  if (std::ranges::any_of(heights_m, [](const auto& height) { return height.has_value(); })) {
    heights_m_.assign(heights_m.begin(), heights_m.end());
  }
}

bool Profile::has_heights() const { return !heights_m_.empty(); }

std::optional<double> Profile::height_m(double at_m) const {
  if (!has_heights()) return std::nullopt;
  const double position =
      std::clamp((at_m - stations_.first_m) / step_m, 0.0, static_cast<double>(stations_.count - 1));
  const std::optional<float> before = heights_m_[static_cast<std::size_t>(std::floor(position))];
  const std::optional<float> after = heights_m_[static_cast<std::size_t>(std::ceil(position))];
  if (!before || !after) return std::nullopt;
  return std::lerp(*before, *after, position - std::floor(position));
}

Steps<std::optional<bool>> Profile::gradients(double window_m, double limit) const {
  const auto window = static_cast<std::size_t>(std::max(1.0, std::round(window_m / step_m)));
  if (heights_m_.size() <= window) return Steps<std::optional<bool>>();
  std::vector<std::optional<bool>> steep(stations_.count);
  for (std::size_t i = 0; i < stations_.count; ++i) {
    const std::size_t first = stations_.window_start(i, window);
    if (heights_m_[first] && heights_m_[first + window]) {
      steep[i] = std::abs(*heights_m_[first + window] - *heights_m_[first]) >
                 limit * static_cast<double>(window) * step_m;
    }
  }
  return stations_.steps_of(steep);
}

}  // namespace railrisk
