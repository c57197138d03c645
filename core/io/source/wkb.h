#pragma once

#include <span>

#include "railrisk/base/geometry.h"

namespace railrisk {

/// Any WKB, with curves made into lines and Z and M dropped. Throws Error if it is not WKB.
Geometry geometry_from_wkb(std::span<const unsigned char> wkb);

}  // namespace railrisk
