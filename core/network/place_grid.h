#pragma once

#include <cmath>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "railrisk/network/earth.h"

namespace railrisk {

/// The cube of this size that holds the place.
inline std::uint64_t cube_of(Vec3 place, double size_m) {
  const auto step = [size_m](double m) {
    return static_cast<std::uint64_t>(std::floor(m / size_m) + (1 << 20));
  };
  return step(place.x) << 42 | step(place.y) << 21 | step(place.z);
}

/// Finds the places within one fixed reach, of 10 m or more, of another. For any thread.
class PlaceGrid {
 public:
  PlaceGrid(const std::vector<Vec3>& places, double reach_m) : reach_m_(reach_m) {
    for (const Vec3 place : places) cubes_[cube_of(place, 2 * reach_m)].push_back(place);
  }

  /// Calls `stop(place)` for each until it returns true, and says whether it did.
  template <class Stop>
  bool any_near(Vec3 centre, const Stop& stop) const {
    for (int corner = 0; corner < 8; ++corner) {
      const auto side = [&](int axis) { return (corner >> axis & 1) != 0 ? reach_m_ : -reach_m_; };
      const auto cube = cubes_.find(cube_of(centre + Vec3{side(0), side(1), side(2)}, 2 * reach_m_));
      if (cube == cubes_.end()) continue;
      for (const Vec3 place : cube->second) {
        if (dot(place - centre, place - centre) <= reach_m_ * reach_m_ && stop(place)) return true;
      }
    }
    return false;
  }

  /// Counts no further than `most`.
  int count_near(Vec3 centre, int most) const {
    int count = 0;
    any_near(centre, [&](Vec3 /*place*/) { return ++count == most; });
    return count;
  }

 private:
  double reach_m_;
  std::unordered_map<std::uint64_t, std::vector<Vec3>> cubes_;
};

}  // namespace railrisk
