#pragma once

#include <optional>
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/network/polygons/ground.h"
#include "railrisk/raster/picture/classify.h"

namespace railrisk {

std::vector<SettingSpec> picture_place_settings();

struct PicturePlace {
  CellGrid grid;
  Ground ground;
};

/// By the input `points`, else the picture's own grid or control points, else a `.points` file beside it.
/// A transform that bends the picture resamples `zones`. Unknown, with a finding, if nothing places it.
std::optional<PicturePlace> place_picture(const MapPicture& picture, ZonePicture& zones, JobContext& context,
                                          Results& results);

}  // namespace railrisk
