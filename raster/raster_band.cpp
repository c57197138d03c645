#include "railrisk/raster/raster_band.h"

#include <cpl_conv.h>
#include <fmt/format.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "railrisk/io/gdal_scope.h"
#include "railrisk/raster/nodata_codes.h"
#include "railrisk/raster/raster_ground.h"

namespace railrisk {

namespace {

constexpr double most_cells = 5e11;
constexpr double most_block_bytes = 512e6;
constexpr std::int64_t most_cached_bytes = 96'000'000;

[[noreturn]] void fail(const std::string& label, const std::string& cause) {
  throw Error(label + ": " + cause);
}

ChosenBand open_band(const std::string& name, const Input& input, RasterUse use, Findings& findings) {
  const GdalScope scope;
  return choose_band(name, input, use, findings);
}

Crs given_crs(const std::string& name, const std::string& text) {
  const std::unique_ptr<void, decltype(&OSRRelease)> reference(OSRNewSpatialReference(nullptr), OSRRelease);
  Crs crs = OSRSetFromUserInput(reference.get(), text.c_str()) == OGRERR_NONE
                ? crs_of_reference(reference.get())
                : Crs{};
  if (!crs.known())
    throw UsageError(fmt::format("--crs {}={:.80}: there is no such coordinate system.", name, text));
  return crs;
}

Crs declared_crs(const ChosenBand& chosen) {
  const GdalScope scope;
  return crs_of_reference(GDALGetSpatialRef(chosen.dataset.get()));
}

/// By the centres of the outer cells, which may lie on a pole.
bool fits_degrees(const CellGrid& grid, double farthest_west) {
  Bounds centres;
  for (const Point corner : grid.in_cells().grown(-0.5).ring()) centres.add(grid.to_map(corner));
  return Bounds{farthest_west, -90, 360, 90}.grown(1e-3).contains(centres);
}

/// A scale stored in single precision reads as 0.0099999998 where 0.01 was meant.
double as_meant(double number) {
  if (!(std::abs(number) < 1e30) || static_cast<float>(number) != number) return number;
  const std::string shortest = fmt::format("{}", static_cast<float>(number));
  std::from_chars(shortest.data(), shortest.data() + shortest.size(), number);
  return number;
}

}  // namespace

CellGrid read_cell_grid(const ChosenBand& chosen) {
  const GdalScope scope;
  CellGrid grid{GDALGetRasterBandXSize(chosen.band), GDALGetRasterBandYSize(chosen.band)};
  if (static_cast<double>(grid.columns) * grid.rows > most_cells) {
    fail(chosen.label,
         fmt::format("it claims {} by {} cells, and the limit is {:.0f} billion. Clip it to your area.",
                     grid.columns, grid.rows, most_cells / 1e9));
  }
  int block_columns = 0;
  int block_rows = 0;
  GDALGetBlockSize(chosen.band, &block_columns, &block_rows);
  const GDALDataType type = GDALGetRasterDataType(chosen.band);
  if (static_cast<double>(block_columns) * block_rows * GDALGetDataTypeSizeBytes(type) > most_block_bytes) {
    fail(chosen.label,
         fmt::format("it is stored in blocks of {} by {} cells, and the limit is {:.0f} MB a block. "
                     "Save it as a tiled GeoTIFF.",
                     block_columns, block_rows, most_block_bytes / 1e6));
  }
  if (GDALDataTypeIsComplex(type) != 0) fail(chosen.label, "it holds complex numbers.");
  if (GDALGetGeoTransform(chosen.dataset.get(), grid.placing.data()) != CE_None) {
    fail(chosen.label,
         "it does not say where on the Earth its cells lie. Put its world file beside it, or georeference it "
         "and warp it to a regular grid.");
  }
  const auto is_sound = [](double number) { return std::abs(number) < 1e12; };
  if (!std::ranges::all_of(grid.placing, is_sound) || std::abs(grid.signed_cell_area()) < 1e-24)
    fail(chosen.label, "its origin or its cell size is impossible.");
  return grid;
}

Crs crs_of_reference(OGRSpatialReferenceH reference) {
  if (!reference || OSRIsLocal(reference) != 0) return {};
  char* wkt = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  OSRExportToWktEx(reference, &wkt, options.data());
  Crs crs{wkt ? wkt : ""};
  CPLFree(wkt);
  return crs;
}

Ground raster_ground(const std::string& name, const Input& input, const std::string& label,
                     const Crs& declared, const CellGrid& grid, Findings& findings) {
  const GdalScope scope;
  const Bounds bounds = grid.on_map();
  const std::string numbers = fmt::format("x {:.10g} to {:.10g}, y {:.10g} to {:.10g}", bounds.west,
                                          bounds.east, bounds.south, bounds.north);
  Crs crs = input.crs.empty() ? declared : given_crs(name, input.crs);
  if (!crs.known()) {
    if (!fits_degrees(grid, -180)) {
      fail(label, fmt::format("it has no coordinate system, and its coordinates ({}) are not degrees. Give "
                              "one with --crs {}=EPSG:n.",
                              numbers, name));
    }
    findings.add({.input = name,
                  .code = "crs_assumed",
                  .action = Action::Assumed,
                  .message = fmt::format("{} has no coordinate system. Its coordinates ({}) are taken for "
                                         "longitude and latitude; if they are not, use --crs {}=EPSG:n.",
                                         label, numbers, name)});
    crs = Crs::wgs84();
  }
  findings.set_crs(name, crs);
  Ground ground(crs);
  if (ground.in_degrees() && !fits_degrees(grid, -360)) {
    fail(label, fmt::format("its coordinate system is in degrees, but its coordinates ({}) are not. Give the "
                            "right one with --crs {}=EPSG:n.",
                            numbers, name));
  }
  return ground;
}

RasterBand::RasterBand(const std::string& name, const Input& input, RasterUse use, Findings& findings)
    : chosen_(open_band(name, input, use, findings)),
      grid_(read_cell_grid(chosen_)),
      ground_(raster_ground(name, input, chosen_.label, declared_crs(chosen_), grid_, findings)) {
  const GdalScope scope;
  scale_ = as_meant(GDALGetRasterScale(chosen_.band, nullptr));
  offset_ = as_meant(GDALGetRasterOffset(chosen_.band, nullptr));
  int has_no_data = 0;
  const double no_data = GDALGetRasterNoDataValue(chosen_.band, &has_no_data);
  const auto chosen = input.no_data.find(GDALGetBandNumber(chosen_.band));
  const BandNoData choice = chosen == input.no_data.end() ? BandNoData() : chosen->second;
  if (has_no_data != 0 && choice.use_declared) no_data_ = no_data;
  // A value typed as -99.9 is stored as -99.900002 in single precision.
  const double slack = GDALGetRasterDataType(chosen_.band) == GDT_Float32 ? 1e-7 : 1e-14;
  for (const auto& [from, to] : choice.ranges) {
    const double margin = from == to ? slack * std::abs(from) : 0;
    no_data_ranges_.emplace_back(from - margin, to + margin);
  }
  const char* pixel_type = GDALGetMetadataItem(chosen_.band, "PIXELTYPE", "IMAGE_STRUCTURE");
  signed_bytes_ = pixel_type && std::string_view(pixel_type) == "SIGNEDBYTE";
  // Whole numbers can be compared with nodata here; GDAL knows how near a real number has to be.
  const int mask = GDALGetMaskFlags(chosen_.band);
  const bool whole = GDALDataTypeIsInteger(GDALGetRasterDataType(chosen_.band)) != 0;
  masked_ = mask != GMF_ALL_VALID && !(mask == GMF_NODATA && (whole || !choice.use_declared));
}

std::optional<int> RasterBand::undeclared_code(double value) const {
  if (scale_ == 1 && offset_ == 0) return nodata_code(value);
  // Packed values use all of their type, and -999 hundredths of a degree is a temperature.
  const double stored = std::round((value - offset_) / scale_);
  return no_data_ || std::abs(stored) < 9999 ? std::nullopt : nodata_code(stored);
}

std::vector<double> RasterBand::read_tile(int tile_column, int tile_row) const {
  const int column = tile_column * tile_side;
  const int row = tile_row * tile_side;
  const int columns = std::min(tile_side, grid_.columns - column);
  const int rows = std::min(tile_side, grid_.rows - row);
  std::vector<double> values(tile_side * tile_side, NAN);
  std::vector<unsigned char> valid(values.size(), 1);
  const auto read = [&](GDALRasterBandH band, void* buffer, GDALDataType type) {
    if (GDALRasterIO(band, GF_Read, column, row, columns, rows, buffer, columns, rows, type, 0,
                     tile_side * GDALGetDataTypeSizeBytes(type)) != CE_None ||
        CPLGetLastErrorType() == CE_Failure) {
      fail(chosen_.label,
           fmt::format("it is damaged or cut short: the cells from column {}, row {} cannot be read. {}",
                       column, row, GdalScope::last_error()));
    }
  };
  {
    const std::lock_guard lock(mutex_);
    const GdalScope scope;
    const std::int64_t before = GDALGetCacheUsed64();
    read(chosen_.band, values.data(), GDT_Float64);
    if (masked_) read(GDALGetMaskBand(chosen_.band), valid.data(), GDT_Byte);
    // Left alone, GDAL's cache grows to a twentieth of the machine's memory.
    cached_bytes_ += std::max<std::int64_t>(0, GDALGetCacheUsed64() - before);
    if (cached_bytes_ > most_cached_bytes) {
      GDALFlushCache(chosen_.dataset.get());
      cached_bytes_ = 0;
    }
  }
  const double no_data = no_data_.value_or(NAN);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double stored = signed_bytes_ && values[i] > 127 ? values[i] - 256 : values[i];
    values[i] = valid[i] != 0 && stored != no_data && values[i] != no_data ? scaled(stored) : NAN;
    for (const auto& [from, to] : no_data_ranges_) {
      if (values[i] >= from && values[i] <= to) values[i] = NAN;
    }
  }
  return values;
}

}  // namespace railrisk
