#include "railrisk/models/levels.h"

#include <algorithm>

namespace railrisk {

std::vector<SettingSpec> level_settings() {
  return {
      {.key = "levels.ata_index",
       .default_value = std::vector{10.0, 20.0, 30.0, 50.0},
       .help = "The highest ata_index of levels 1 to 4. Ordinary double track scores 20 to 30.",
       .min = 0,
       .ascending = true,
       .count = 4},
      {.key = "levels.accidents_per_year",
       .default_value = std::vector{0.005, 0.02, 0.05, 0.1},
       .help = "A crossing with fewer accidents a year than these has level 1 to 4.",
       .min = 0,
       .ascending = true,
       .count = 4},
  };
}

int ata_level(double index, std::span<const double> breaks) {
  if (index <= 0) return 0;
  return 1 + static_cast<int>(std::ranges::lower_bound(breaks, index) - breaks.begin());
}

int crossing_level(double accidents_per_year, std::span<const double> breaks) {
  return 1 + static_cast<int>(std::ranges::upper_bound(breaks, accidents_per_year) - breaks.begin());
}

}  // namespace railrisk
