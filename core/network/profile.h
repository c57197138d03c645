#pragma once

#include <optional>
#include <vector>

#include "railrisk/network/elevation.h"
#include "railrisk/network/routes.h"
#include "railrisk/network/stations.h"

namespace railrisk {

/// The height of a route, from the ground beneath it. Bridges and tunnels run straight between their ends.
class Profile {
 public:
  /// Unknown everywhere.
  Profile() = default;
  /// `to_dem` leads from the tracks' CRS to the DEM's.
  Profile(const std::vector<Track>& tracks, const Route& route, const Elevation& dem,
          const Transform& to_dem);

  std::optional<double> height_m(double at_m) const;
  bool has_heights() const;

  /// Whether the route rises or falls by more than `limit` (a ratio) across the window around each place.
  Steps<std::optional<bool>> gradients(double window_m, double limit) const;

  static constexpr double step_m = 25;

 private:
  Stations stations_;
  std::vector<std::optional<float>> heights_m_;
};

}  // namespace railrisk
