// The files that go with a picture: its control points and its legend of colours.

#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>

#include "harness.h"
#include "railrisk/raster/picture/colour_legend.h"
#include "railrisk/raster/picture/control_points.h"

namespace railrisk {
namespace {

void fuzz(std::string_view bytes) {
  const std::string path =
      std::filesystem::temp_directory_path() / ("railrisk-fuzz-" + std::to_string(getpid()) + ".txt");
  std::ofstream(path, std::ios::binary) << bytes;
  allow_refusal([&] {
    MapPicture picture;
    picture.columns = 800;
    picture.rows = 264;
    for (const ControlPoint& point : read_control_points(path, picture).points)
      require(std::abs(point.pixel.x - 400) <= 402 && std::abs(point.pixel.y - 132) <= 134,
              "a point is in the picture");
  });
  allow_refusal([&] {
    Findings findings;
    Feedback silent;
    const ColourLegend legend = read_colour_legend({.name = "legend"}, {.path = path}, findings, silent);
    for (const LegendColour& entry : legend.colours)
      require(entry.zone <= legend.zones.size(), "a colour has a zone");
  });
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace railrisk

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  railrisk::fuzz(railrisk::as_text(data, size));
  return 0;
}
