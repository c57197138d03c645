#pragma once

#include <string_view>

// How every map, chart and list shows that a hazard is unknown.

namespace railrisk {

/// No level is blue, and none is dashed or hatched, so unknown differs from them all in grey too.
inline constexpr std::string_view unknown_colour = "#1565c0";
/// Between the dashes, so that the line stays whole.
inline constexpr std::string_view unknown_ground = "#d3e5f8";

/// The inputs that would settle it. Each follows "Give".
inline constexpr std::string_view ata_remedy = "the tracks’ track_count, or crossings that count main tracks";
inline constexpr std::string_view lc_remedy = "crossings that cover the place";

}  // namespace railrisk
