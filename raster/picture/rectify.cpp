#include "railrisk/raster/picture/rectify.h"

#include <fmt/format.h>
#include <gdal_alg.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "railrisk/io/gdal_scope.h"

namespace railrisk {

namespace {

constexpr std::size_t most_points = 300;

std::size_t points_needed(PictureTransform transform) {
  return std::array<std::size_t, 4>{3, 6, 10, 3}.at(static_cast<std::size_t>(transform));
}

std::vector<GDAL_GCP> for_gdal(const std::vector<ControlPoint>& points) {
  static std::array<char, 1> no_text{};
  std::vector<GDAL_GCP> result;
  result.reserve(points.size());
  for (const ControlPoint& point : points) {
    result.push_back(
        {no_text.data(), no_text.data(), point.pixel.x, point.pixel.y, point.map.x, point.map.y, 0});
  }
  return result;
}

/// GDAL's polynomial or thin-plate spline between pixels and the map. Use it in a GdalScope.
class Bending {
 public:
  Bending(const std::vector<ControlPoint>& points, PictureTransform transform) {
    const std::vector<GDAL_GCP> given = for_gdal(points);
    const int count = static_cast<int>(given.size());
    handle_.reset(
        transform == PictureTransform::Spline
            ? GDALCreateTPSTransformer(count, given.data(), FALSE)
            : GDALCreateGCPTransformer(count, given.data(), static_cast<int>(transform) + 1, FALSE));
  }

  bool solved() const { return handle_ != nullptr; }
  Point to_map(Point pixel) const { return apply(pixel, FALSE); }
  Point to_pixel(Point map) const { return apply(map, TRUE); }

 private:
  Point apply(Point point, int backwards) const {
    double height = 0;
    int done = 0;
    GDALUseTransformer(handle_.get(), backwards, 1, &point.x, &point.y, &height, &done);
    return done != 0 ? point : Point{NAN, NAN};
  }

  std::unique_ptr<void, decltype(&GDALDestroyTransformer)> handle_{nullptr, GDALDestroyTransformer};
};

/// The spread of the pixels across their main direction, as a share of the spread along it.
double breadth(const std::vector<ControlPoint>& points) {
  Point mean;
  const auto count = static_cast<double>(points.size());
  for (const ControlPoint& point : points)
    mean = {mean.x + point.pixel.x / count, mean.y + point.pixel.y / count};
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (const ControlPoint& point : points) {
    const Point away{point.pixel.x - mean.x, point.pixel.y - mean.y};
    xx += away.x * away.x;
    xy += away.x * away.y;
    yy += away.y * away.y;
  }
  return std::sqrt(xx * yy - xy * xy) / (xx + yy);
}

double miss_px(Point fitted, const ControlPoint& point) {
  return std::hypot(fitted.x - point.pixel.x, fitted.y - point.pixel.y);
}

/// Of the pixels that have a zone: a polynomial may run wild in the picture's empty corners.
Bounds zones_on_map(const ZonePicture& zones, const Bending& bending) {
  Bounds bounds;
  for (int row = 0; row < zones.rows; ++row) {
    const ZonePixel* pixel = &zones.pixels[static_cast<std::size_t>(row) * zones.columns];
    for (int column = 0; column < zones.columns; ++column) {
      if (pixel[column].zone == 0) continue;
      const bool inner = row > 0 && row + 1 < zones.rows && column > 0 && column + 1 < zones.columns &&
                         pixel[column - 1].zone != 0 && pixel[column + 1].zone != 0 &&
                         pixel[column - zones.columns].zone != 0 && pixel[column + zones.columns].zone != 0;
      if (!inner) bounds.add(bending.to_map({column + 0.5, row + 0.5}));
    }
  }
  return bounds;
}

}  // namespace

ControlFit fit_control_points(const ControlPoints& control, PictureTransform transform, int columns, int rows,
                              const Feedback& feedback) {
  const std::vector<ControlPoint>& points = control.points;
  if (points.size() < points_needed(transform) || points.size() > most_points) {
    throw Error(
        fmt::format("{}: {} control points are enabled, and this picture.transform takes from {} to {}.",
                    control.label, points.size(), points_needed(transform), most_points));
  }
  const GdalScope scope;
  ControlFit fit{.affine = {columns, rows}};
  const Bending bending(points, transform);
  if (!(breadth(points) > 0.01) || !bending.solved() ||
      GDALGCPsToGeoTransform(static_cast<int>(points.size()), for_gdal(points).data(),
                             fit.affine.placing.data(), TRUE) == 0 ||
      !(std::abs(fit.affine.signed_cell_area()) > 1e-24)) {
    throw Error(control.label +
                ": the control points do not fix the picture: they lie on a line, or two of them "
                "share a place. Spread them over the whole map.");
  }
  if (points.size() == points_needed(transform)) return fit;
  for (std::size_t i = 0; i < points.size(); ++i) {
    feedback.throw_if_cancelled();
    Point fitted = transform == PictureTransform::Affine ? fit.affine.to_cells(points[i].map)
                                                         : bending.to_pixel(points[i].map);
    if (transform == PictureTransform::Spline) {
      std::vector<ControlPoint> others = points;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      const Bending without(others, transform);
      if (!without.solved()) return {fit.affine};
      fitted = without.to_pixel(points[i].map);
    }
    fit.misses_px.push_back(miss_px(fitted, points[i]));
  }
  return fit;
}

CellGrid rectify_zones(ZonePicture& zones, const ControlPoints& control, PictureTransform transform,
                       const CellGrid& affine, Feedback& feedback) {
  const GdalScope scope;
  const Bending bending(control.points, transform);
  const double cell = std::sqrt(std::abs(affine.signed_cell_area()));
  const Bounds bounds = zones_on_map(zones, bending).grown(cell);
  const double columns = std::ceil(bounds.width() / cell);
  const double rows = std::ceil(bounds.height() / cell);
  if (!(columns * rows < 8.0 * static_cast<double>(zones.pixels.size()) + 100)) {
    throw Error(control.label +
                ": this picture.transform tears the picture apart. Add control points near its "
                "edges, or choose a lower order.");
  }
  const CellGrid grid{
      static_cast<int>(columns), static_cast<int>(rows), {bounds.west, cell, 0, bounds.north, 0, -cell}};
  ZonePicture result{grid.columns, grid.rows};
  result.pixels.reserve(static_cast<std::size_t>(columns * rows));
  // Over so few cells the bending is as good as straight.
  constexpr int run = 8;
  for (int row = 0; row < grid.rows; ++row) {
    feedback.throw_if_cancelled();
    feedback.progress(row / rows);
    Point from;
    Point to = bending.to_pixel(grid.to_map({0.5, row + 0.5}));
    for (int column = 0; column < grid.columns; ++column) {
      if (column % run == 0)
        from = std::exchange(to, bending.to_pixel(grid.to_map({column + run + 0.5, row + 0.5})));
      const double share = static_cast<double>(column % run) / run;
      const double x = from.x + share * (to.x - from.x);
      const double y = from.y + share * (to.y - from.y);
      const bool inside = x >= 0 && y >= 0 && x < zones.columns && y < zones.rows;
      result.pixels.push_back(
          inside ? zones.pixels[static_cast<std::size_t>(y) * zones.columns + static_cast<std::size_t>(x)]
                 : ZonePixel{});
    }
  }
  zones = std::move(result);
  return grid;
}

}  // namespace railrisk
