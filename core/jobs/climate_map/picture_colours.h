#pragma once

#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/raster/picture/classify.h"
#include "railrisk/raster/picture/dominant_colours.h"

namespace railrisk {

std::vector<SettingSpec> picture_colour_settings();

struct PictureZones {
  ColourLegend legend;  ///< With the background.
  ZonePicture zones;
};

/// Classifies the picture by the input `legend`, else by its dominant colours, and reports every colour that
/// the legend and the picture do not share.
PictureZones zones_of_picture(MapPicture& picture, JobContext& context, Results& results);

/// A finding that the user must not miss, so it is also a warning.
void warn_of_picture(JobContext& context, Finding finding);

}  // namespace railrisk
