#include "railrisk/raster/picture/picture.h"

#include <cpl_conv.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "railrisk/io/gdal_scope.h"
#include "railrisk/raster/raster_band.h"

namespace railrisk {

namespace {

constexpr double most_pixels = 250e6;
constexpr int pixels_a_strip = 1 << 20;

class PixelReader {
 public:
  explicit PixelReader(const ChosenBand& chosen) : chosen_(chosen) {
    const GDALDataType type = GDALGetRasterDataType(chosen.band);
    if (type != GDT_Byte && type != GDT_UInt16) {
      throw Error(
          fmt::format("{}: it is no picture: its cells hold numbers of the type {}. A raster of classes or "
                      "measurements can be given to --climate as it is.",
                      chosen.label, GDALGetDataTypeName(type)));
    }
    const char* bits = GDALGetMetadataItem(chosen.band, "NBITS", "IMAGE_STRUCTURE");
    brightest_ = (1 << std::clamp(bits ? std::atoi(bits) : GDALGetDataTypeSizeBits(type), 1, 16)) - 1;
    if (GDALColorTableH table = GDALGetRasterColorTable(chosen.band)) {
      palette_.resize(1 << 16, {.opacity = 0});
      for (int i = 0; i < std::min(GDALGetColorEntryCount(table), 1 << 16); ++i) {
        const GDALColorEntry& entry = *GDALGetColorEntry(table, i);
        palette_[i] = {byte(entry.c1), byte(entry.c2), byte(entry.c3), byte(entry.c4)};
      }
    }
  }

  void read(int row, int rows, std::span<PixelColour> pixels) {
    row_ = row;
    rows_ = rows;
    values_.resize(pixels.size());
    if (palette_.empty()) {
      read_channels(pixels);
    } else {
      load(chosen_.band);
      for (std::size_t i = 0; i < pixels.size(); ++i) pixels[i] = palette_[values_[i]];
    }
    read_opacity(pixels);
  }

 private:
  static std::uint8_t byte(int value) { return static_cast<std::uint8_t>(std::clamp(value, 0, 255)); }

  int bands() const { return palette_.empty() && GDALGetRasterCount(chosen_.dataset.get()) >= 3 ? 3 : 1; }
  GDALRasterBandH band(int index) const {
    return GDALGetRasterBand(chosen_.dataset.get(), index % bands() + 1);
  }

  void load(GDALRasterBandH source) {
    const int columns = GDALGetRasterBandXSize(source);
    const CPLErr result = GDALRasterIO(source, GF_Read, 0, row_, columns, rows_, values_.data(), columns,
                                       rows_, GDT_UInt16, 0, 0);
    // Of a JPEG that is cut short, the decoder only warns, and gives grey for the rest.
    if (result != CE_None || GdalScope::last_error().find("Premature end") != std::string::npos) {
      throw Error(fmt::format("{}: it is damaged or cut short. {}", chosen_.label, GdalScope::last_error()));
    }
  }

  void read_channels(std::span<PixelColour> pixels) {
    constexpr std::array channels{&PixelColour::red, &PixelColour::green, &PixelColour::blue};
    for (int index = 0; index < 3; ++index) {
      load(band(index));
      if (brightest_ != 255) {
        for (std::uint16_t& value : values_) value = byte((value * 255 + brightest_ / 2) / brightest_);
      }
      const auto channel = channels.at(index);
      const std::uint16_t* value = values_.data();
      for (PixelColour& pixel : pixels) pixel.*channel = static_cast<std::uint8_t>(*value++);
    }
  }

  /// A nodata value belongs to one band, so a pixel is transparent only if it is missing in all.
  void read_opacity(std::span<PixelColour> pixels) {
    std::vector<std::uint16_t> most(pixels.size());
    for (int index = 0; index < bands(); ++index) {
      if (GDALGetMaskFlags(band(index)) == GMF_ALL_VALID) return;
      load(GDALGetMaskBand(band(index)));
      for (std::size_t i = 0; i < most.size(); ++i) most[i] = std::max(most[i], values_[i]);
    }
    for (std::size_t i = 0; i < most.size(); ++i)
      pixels[i].opacity = std::min(pixels[i].opacity, byte(most[i]));
  }

  const ChosenBand& chosen_;
  int brightest_ = 255;
  std::vector<PixelColour> palette_;
  int row_ = 0;
  int rows_ = 0;
  std::vector<std::uint16_t> values_;
};

void read_place(const ChosenBand& chosen, MapPicture& picture) {
  GDALDatasetH dataset = chosen.dataset.get();
  std::array<double, 6> placing{};
  if (GDALGetGeoTransform(dataset, placing.data()) == CE_None) {
    picture.grid = read_cell_grid(chosen);
    picture.crs = crs_of_reference(GDALGetSpatialRef(dataset));
    return;
  }
  for (const GDAL_GCP& point : std::span(GDALGetGCPs(dataset), GDALGetGCPCount(dataset))) {
    picture.points.push_back(
        {{point.dfGCPPixel, point.dfGCPLine}, {point.dfGCPX, point.dfGCPY}, std::ssize(picture.points) + 1});
  }
  picture.crs = crs_of_reference(GDALGetGCPSpatialRef(dataset));
}

}  // namespace

MapPicture read_map_picture(const std::string& name, const Input& input, Findings& findings,
                            Feedback& feedback) {
  const GdalScope scope;
  const ChosenBand chosen = choose_band(name, input, RasterUse::Picture, findings);
  MapPicture picture{chosen.label, GDALGetRasterBandXSize(chosen.band), GDALGetRasterBandYSize(chosen.band)};
  if (static_cast<double>(picture.columns) * picture.rows > most_pixels) {
    throw Error(
        fmt::format("{}: it has {} by {} pixels, and the limit is {:.0f} million. Crop it or scale it down.",
                    picture.label, picture.columns, picture.rows, most_pixels / 1e6));
  }
  read_place(chosen, picture);
  PixelReader reader(chosen);
  const std::size_t columns = picture.columns;
  picture.pixels.resize(columns * picture.rows);
  const int strip = std::max(1, pixels_a_strip / picture.columns);
  for (int row = 0; row < picture.rows; row += strip) {
    feedback.throw_if_cancelled();
    feedback.progress(static_cast<double>(row) / picture.rows);
    const int rows = std::min(strip, picture.rows - row);
    reader.read(row, rows, std::span(picture.pixels).subspan(row * columns, rows * columns));
  }
  return picture;
}

}  // namespace railrisk
