#pragma once

#include "railrisk/report/charts/pictures.h"
#include "railrisk/report/content/document.h"

namespace railrisk {

/// The map with its title, legend, grid and scale bar. Features that would make a large file as vectors are
/// drawn as one image, so the size has a limit. `map` must outlive the picture.
Picture map_picture(const DocMap& map, int width, const ChartTheme& theme);

}  // namespace railrisk
