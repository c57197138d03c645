#include "railrisk/jobs/climate_map/picture_place.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "railrisk/jobs/climate_map/picture_colours.h"
#include "railrisk/raster/picture/rectify.h"
#include "railrisk/raster/raster_ground.h"

namespace railrisk {

namespace {

std::optional<ControlPoints> control_points_for(const MapPicture& picture, JobContext& context) {
  if (context.has("points")) return read_control_points(context.input("points").path, picture);
  if (picture.grid) return std::nullopt;
  if (!picture.points.empty()) return ControlPoints{picture.label, picture.points, picture.crs};
  const std::string beside = context.input("picture").path + ".points";
  std::error_code error;
  if (!std::filesystem::exists(beside, error)) return std::nullopt;
  context.findings().add(
      {"picture", "points_assumed", Action::Assumed,
       fmt::format("{} places the picture, because it lies beside it. Name the file with --points.",
                   beside)});
  return read_control_points(beside, picture);
}

void report_fit(const ControlPoints& control, const ControlFit& fit, JobContext& context, Results& results) {
  const std::string placed = fmt::format("Placed by {} control points ({})", control.points.size(),
                                         context.settings().text("picture.transform"));
  if (fit.affine.signed_cell_area() > 0) {
    warn_of_picture(context, {"points", "picture_mirrored", Action::Noted,
                              "The control points mirror the picture. Are mapX and mapY swapped?"});
  }
  const std::vector<double>& misses = fit.misses_px;
  if (misses.empty()) {
    results.summary.push_back(placed);
    warn_of_picture(context, {"points", "fit_unchecked", Action::Assumed,
                              "No control point is to spare, so a wrong one would not show. Add some."});
    return;
  }
  const double typical = std::sqrt(std::inner_product(misses.begin(), misses.end(), misses.begin(), 0.0) /
                                   static_cast<double>(misses.size()));
  const std::size_t worst = std::ranges::max_element(misses) - misses.begin();
  results.summary.push_back(
      fmt::format("{}, which are missed by {:.1f} pixels (root mean square)", placed, typical));
  if (misses[worst] <= context.settings().number("picture.max_miss_px")) return;
  warn_of_picture(
      context,
      {"points", "poor_fit", Action::Noted,
       fmt::format(
           "The control point of line {} is missed by {:.1f} pixels. Either a point is wrong, or the map is "
           "drawn in another projection: give the points in that one, or choose another picture.transform.",
           control.points[worst].line, misses[worst]),
       control.points[worst].line});
}

Ground picture_ground(const std::string& label, const Crs& declared, const CellGrid& grid,
                      JobContext& context) {
  const std::string name =
      context.has("points") && context.input("picture").crs.empty() ? "points" : "picture";
  return raster_ground(name, context.input(name), label, declared, grid, context.findings());
}

}  // namespace

std::vector<SettingSpec> picture_place_settings() {
  return {{.key = "picture.transform",
           .default_value = std::string("affine"),
           .help = "How control points place the picture. All but affine bend it, for a map in an unknown "
                   "projection.",
           .choices = {"affine", "quadratic", "cubic", "spline"}},
          {.key = "picture.max_miss_px",
           .default_value = 3.0,
           .help = "A control point that the transform misses by more pixels than this gets a warning.",
           .min = 0}};
}

std::optional<PicturePlace> place_picture(const MapPicture& picture, ZonePicture& zones, JobContext& context,
                                          Results& results) {
  const std::optional<ControlPoints> control = control_points_for(picture, context);
  if (!control && picture.grid) {
    results.summary.emplace_back("Placed by the picture's own georeferencing");
    return PicturePlace{*picture.grid, picture_ground(picture.label, picture.crs, *picture.grid, context)};
  }
  if (!control) {
    warn_of_picture(
        context, {"picture", "not_georeferenced", Action::Noted,
                  "Nothing says where the picture lies, so the zones have no areas and no other "
                  "job can use them. Put its world file beside it, or give control points with --points."});
    return std::nullopt;
  }
  const auto transform = static_cast<PictureTransform>(context.settings().choice("picture.transform"));
  const ControlFit fit =
      fit_control_points(*control, transform, picture.columns, picture.rows, context.feedback());
  report_fit(*control, fit, context, results);
  const CellGrid grid = transform == PictureTransform::Affine
                            ? fit.affine
                            : rectify_zones(zones, *control, transform, fit.affine, context.feedback());
  return PicturePlace{grid, picture_ground(control->label, control->crs, grid, context)};
}

}  // namespace railrisk
