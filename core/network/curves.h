#pragma once

#include <optional>

#include "railrisk/network/routes.h"
#include "railrisk/network/steps.h"

namespace railrisk {

struct CurveRule {
  double radius_m = 0;  ///< Tighter than this is curved.
  double chord_m = 0;
  double max_vertex_spacing_m = 0;  ///< Between vertices farther apart, a bend does not show its radius.
};

/// Whether the route is curved, by distance along it. Unknown where its vertices are too sparse to tell.
Steps<std::optional<bool>> find_curves(const std::vector<Track>& tracks, const Route& route,
                                       const CurveRule& rule);

}  // namespace railrisk
