#pragma once

#include <array>
#include <string_view>

namespace railrisk {

/// How a level looks on every map and chart.
struct LevelLook {
  std::string_view word;
  std::string_view colour;  ///< "#rrggbb"
  double line_width_mm = 0;
  double marker_size_mm = 0;
};

/// By level; 0 means that the hazard is absent. From 1 to 5 each colour is darker than the last, so that
/// their order shows in grey and with any kind of colour blindness.
inline constexpr std::array<LevelLook, 6> level_looks{{
    {"None", "#9a9a9a", 0.3, 1.2},
    {"Very low", "#f2cb3c", 0.6, 1.6},
    {"Low", "#f28e2b", 0.85, 2.0},
    {"Medium", "#e04f39", 1.15, 2.5},
    {"High", "#a12a7c", 1.5, 3.0},
    {"Very high", "#240b4d", 1.9, 3.6},
}};

}  // namespace railrisk
