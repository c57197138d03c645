#include "railrisk/raster/dem.h"

#include <fmt/format.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>

#include "railrisk/base/text.h"
#include "railrisk/base/units.h"
#include "railrisk/io/gdal_scope.h"
#include "railrisk/network/polygons/longitudes.h"
#include "railrisk/raster/nodata_codes.h"
#include "railrisk/raster/tile_cache.h"

namespace railrisk {

namespace {

const std::string input_name = "dem";

/// The deepest sea and the highest peak lie within these. What does not is a nodata code that was not
/// declared.
constexpr double lowest_m = -9000;
constexpr double highest_m = 9000;

/// Heights above sea level as countries abbreviate them, without dots and spaces.
bool is_metres_above_sea(std::string unit) {
  constexpr std::array<std::string_view, 18> forms{"masl", "mamsl", "mmsl",  "msnm", "mslm", "müm",
                                                   "müa",  "münn",  "münhn", "mnn",  "mnhn", "mnap",
                                                   "maod", "mahd",  "moh",   "mngf", "mnpm", "gpm"};
  std::erase_if(unit, [](char c) { return c == '.' || c == ' ' || c == '_' || c == '+'; });
  return std::ranges::count(forms, unit) > 0;
}

std::optional<double> metres_in(const std::string& text) {
  if (is_metres_above_sea(text)) return 1;
  // "m (NAVD88)" and "[m]" are heights, but "m/s" and "m s-1" are not.
  if (text.find('/') != std::string::npos || text.find("-1") != std::string::npos) return std::nullopt;
  const std::size_t start = std::min(text.find_first_not_of("[("), text.size());
  const std::string unit = text.substr(start, text.find_first_of(" _,([])", start) - start);
  if (unit == "m" || unit.starts_with("met") || unit.starts_with("mèt")) return 1;
  if (unit == "cm" || unit.starts_with("centimet")) return 0.01;
  if (unit == "dm" || unit.starts_with("decimet")) return 0.1;
  if (unit == "mm" || unit.starts_with("millimet")) return 0.001;
  if (unit == "km" || unit.starts_with("kilomet")) return 1000;
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  if (unit != "fasl" && !has("ft") && !has("foot") && !has("feet")) return std::nullopt;
  return has("us") ? 1200.0 / 3937 : metres_per_foot;
}

/// From the band, else from the vertical CRS. A map in feet most likely has its heights in feet too.
double metres_per_value(const RasterBand& band, Findings& findings) {
  const GdalScope scope;
  const std::string unit = lower(trim(GDALGetRasterUnitType(band.source().band)));
  if (const auto metres = metres_in(unit)) return *metres;
  if (!unit.empty() && unit != "unknown" && unit != "unspecified")
    throw Error(fmt::format("{}: its values are in '{}', which is no unit of height.", band.label(), unit));

  const std::unique_ptr<void, decltype(&OSRRelease)> crs(OSRNewSpatialReference(nullptr), OSRRelease);
  OSRSetFromUserInput(crs.get(), band.ground().crs().definition.c_str());
  if (OSRIsVertical(crs.get()) != 0) return OSRGetTargetLinearUnits(crs.get(), "VERT_CS", nullptr);
  const double map_unit_m = OSRIsProjected(crs.get()) != 0 ? OSRGetLinearUnits(crs.get(), nullptr) : 1;
  if (std::abs(map_unit_m - metres_per_foot) > 1e-3) return 1;
  findings.add(
      {.input = input_name,
       .code = "height_unit_assumed",
       .action = Action::Assumed,
       .message = fmt::format("{} does not give the unit of its heights. They are taken to be in feet, "
                              "like its coordinates. If they are metres, set the band's unit to 'm'.",
                              band.label())});
  return map_unit_m;
}

double longer_side_m(const RasterBand& band) {
  const CellGrid& grid = band.grid();
  const Point middle{grid.columns / 2.0, grid.rows / 2.0};
  const auto side_m = [&](double across, double down) {
    const std::optional<double> metres = band.ground().distance_m(
        grid.to_map({middle.x - across, middle.y - down}), grid.to_map({middle.x + across, middle.y + down}));
    if (!metres)
      throw Error(band.label() + ": its coordinates are not on the Earth in its coordinate system.");
    return *metres;
  };
  return std::max(side_m(0.5, 0), side_m(0, 0.5));
}

class Dem final : public Elevation {
 public:
  Dem(const Input& input, Findings& findings)
      : band_(input_name, input, RasterUse::Quantities, findings),
        findings_(findings),
        bounds_(band_.grid().on_map().grown(band_.ground().tolerance())),
        metres_per_value_(metres_per_value(band_, findings)),
        cell_size_m_(longer_side_m(band_)),
        tiles_([this](int column, int row) { return load(column, row); }) {}

  const std::string& label() const { return band_.label(); }
  const Crs& crs() const override { return band_.ground().crs(); }
  Bounds bounds() const override { return bounds_; }
  double cell_size_m() const override { return cell_size_m_; }

  std::vector<std::optional<double>> heights_m(std::span<const Point> points) const override {
    TileCache<float>::Reader reader(tiles_);
    std::vector<std::optional<double>> heights(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto look = [&](double shift) {
        if (!heights[i])
          heights[i] = height_m(band_.grid().to_cells({points[i].x + shift, points[i].y}), reader);
      };
      if (band_.ground().in_degrees()) {
        for_each_turn(points[i].x, points[i].x, bounds_, look);
      } else {
        look(0);
      }
    }
    return heights;
  }

 private:
  /// NaN for nodata, and infinity for what must be nodata but is not declared.
  std::vector<float> load(int tile_column, int tile_row) const {
    const std::vector<double> values = band_.read_tile(tile_column, tile_row);
    std::vector<float> heights(values.size());
    std::ranges::transform(values, heights.begin(), [&](double value) {
      const double metres = value * metres_per_value_;
      // In centimetres, a positive code is an ordinary height.
      const bool is_code =
          metres < lowest_m || metres > highest_m || (value < 0 && band_.undeclared_code(value));
      return is_code ? INFINITY : static_cast<float>(metres);
    });
    return heights;
  }

  /// In the outer half of a rim cell there is nothing further to interpolate towards.
  std::optional<double> height_m(Point cell, TileCache<float>::Reader& reader) const {
    constexpr double rounding = 1e-6;
    const CellGrid& grid = band_.grid();
    if (!grid.in_cells().grown(rounding).contains(cell)) return std::nullopt;
    const double x = std::clamp(cell.x - 0.5, 0.0, grid.columns - 1.0);
    const double y = std::clamp(cell.y - 0.5, 0.0, grid.rows - 1.0);
    double sum = 0;
    double weights = 0;
    for (const double row : {std::floor(y), std::floor(y) + 1}) {
      for (const double column : {std::floor(x), std::floor(x) + 1}) {
        const double weight = (1 - std::abs(x - column)) * (1 - std::abs(y - row));
        if (weight < rounding) continue;
        sum += weight * *reader.cell(static_cast<int>(column), static_cast<int>(row));
        weights += weight;
      }
    }
    if (std::isinf(sum)) std::call_once(gap_reported_, [this] { report_undeclared_gap(); });
    if (!std::isfinite(sum)) return std::nullopt;
    return sum / weights;
  }

  void report_undeclared_gap() const {
    findings_.add({input_name, "undeclared_nodata", Action::Assumed,
                   fmt::format("{} holds values that are no heights, such as -9999 or -32768, but does not "
                               "declare them as nodata. The heights there are unknown.",
                               label())});
  }

  RasterBand band_;
  Findings& findings_;
  mutable std::once_flag gap_reported_;
  Bounds bounds_;
  double metres_per_value_;
  double cell_size_m_;
  TileCache<float> tiles_;
};

}  // namespace

std::unique_ptr<Elevation> open_dem(const Input& input, Findings& findings, Feedback& feedback) {
  auto dem = std::make_unique<Dem>(input, findings);
  feedback.info(fmt::format("dem: {}, cells of {:.1f} m", dem->label(), dem->cell_size_m()));
  return dem;
}

}  // namespace railrisk
