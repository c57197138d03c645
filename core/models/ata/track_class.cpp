#include "railrisk/models/ata/track_class.h"

#include <algorithm>
#include <array>

namespace railrisk {

int lowest_class_for(Speed speed, bool passenger) {
  // 49 CFR 213.9 and 213.307, classes 1 to 8. Class 9 takes the rest.
  static constexpr std::array<double, 8> freight_mph{10, 25, 40, 60, 80, 110, 125, 160};
  static constexpr std::array<double, 8> passenger_mph{15, 30, 60, 80, 90, 110, 125, 160};
  const auto& limits = passenger ? passenger_mph : freight_mph;
  return 1 + static_cast<int>(std::ranges::lower_bound(limits, speed.mph() - 1e-6) - limits.begin());
}

}  // namespace railrisk
