#pragma once

#include <compare>
#include <numbers>

namespace railrisk {

inline constexpr double metres_per_foot = 0.3048;
inline constexpr double metres_per_mile = 1609.344;
inline constexpr double km2_per_square_mile = metres_per_mile * metres_per_mile / 1e6;
inline constexpr double radians_per_degree = std::numbers::pi / 180;

class Speed {
 public:
  constexpr Speed() = default;
  static constexpr Speed from_mps(double mps) { return Speed(mps); }
  static constexpr Speed from_mph(double mph) { return Speed(mph * metres_per_mile / 3600); }
  static constexpr Speed from_kmh(double kmh) { return Speed(kmh / 3.6); }

  constexpr double mps() const { return mps_; }
  constexpr double mph() const { return mps_ * 3600 / metres_per_mile; }
  constexpr double kmh() const { return mps_ * 3.6; }

  constexpr auto operator<=>(const Speed&) const = default;

 private:
  constexpr explicit Speed(double mps) : mps_(mps) {}
  double mps_ = 0;
};

}  // namespace railrisk
