#pragma once

#include <array>
#include <string_view>

namespace railrisk {

/// A measure of traffic times one of turnouts.
struct ExposurePairing {
  std::string_view name;
  std::string_view traffic;
  std::string_view turnouts;
};

/// Dindar, Kaewunruen and An, section 4.3.
inline constexpr std::array<ExposurePairing, 8> exposure_pairings{{
    {"R1", "mgt_measured", "turnouts_counted"},
    {"X1", "mgt_measured", "turnouts_assumed"},
    {"X2", "mgt_assumed", "turnouts_counted"},
    {"X3", "mgt_assumed", "turnouts_assumed"},
    {"X4", "ton_miles_assumed", "turnouts_counted"},
    {"X5", "ton_miles_assumed", "turnouts_assumed"},
    {"X6", "carloads_assumed", "turnouts_counted"},
    {"X7", "carloads_assumed", "turnouts_assumed"},
}};

}  // namespace railrisk
