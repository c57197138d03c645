#pragma once

#include <memory>

#include "railrisk/io/input.h"
#include "railrisk/network/elevation.h"

namespace railrisk {

/// An elevation raster, read by window as it is used. Throws Error. `findings` must outlive it.
std::unique_ptr<Elevation> open_dem(const Input& input, Findings& findings, Feedback& feedback);

}  // namespace railrisk
