#pragma once

#include <vector>

#include "railrisk/network/polygons/shapes.h"

namespace railrisk {

/// Joins lines that end within about a metre of each other, so that a dash pattern runs on over pieces that
/// are shorter than a dash. Coordinates are metres.
std::vector<Line> chained_lines(std::vector<Line> lines);

}  // namespace railrisk
