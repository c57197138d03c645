#include "railrisk/raster/picture/zone_geotiff.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <memory>

#include "railrisk/io/gdal_scope.h"
#include "railrisk/io/output/staged_file.h"

namespace railrisk {

namespace {

/// A file in GDAL's memory.
class MemoryFile {
 public:
  explicit MemoryFile(std::string path) : path_(std::move(path)) {}
  ~MemoryFile() { VSIUnlink(path_.c_str()); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  const std::string& path() const { return path_; }
  std::string_view bytes_or(std::string_view fallback) const {
    vsi_l_offset size = 0;
    const GByte* bytes = VSIGetMemFileBuffer(path_.c_str(), &size, FALSE);
    return bytes ? std::string_view(reinterpret_cast<const char*>(bytes), size) : fallback;
  }

 private:
  std::string path_;
};

void describe_zones(GDALRasterBandH band, const ColourLegend& legend) {
  const std::unique_ptr<void, decltype(&GDALDestroyColorTable)> table(GDALCreateColorTable(GPI_RGB),
                                                                      GDALDestroyColorTable);
  const GDALColorEntry nothing{255, 255, 255, 0};
  GDALSetColorEntry(table.get(), 0, &nothing);
  CPLStringList names;
  names.AddString("");
  for (int zone = 1; zone <= std::ssize(legend.zones); ++zone) {
    const PixelColour colour = std::ranges::find(legend.colours, zone, &LegendColour::zone)->colour;
    const GDALColorEntry entry{colour.red, colour.green, colour.blue, 255};
    GDALSetColorEntry(table.get(), zone, &entry);
    const std::string& name = legend.zones[zone - 1];
    names.AddString(name.c_str());
    GDALSetMetadataItem(band, fmt::format("CLASS_{}", zone).c_str(), name.c_str(), nullptr);
  }
  GDALSetRasterColorTable(band, table.get());
  GDALSetRasterCategoryNames(band, names.List());
  GDALSetRasterNoDataValue(band, 0);
}

bool place(GDALDatasetH dataset, ZonePlacing placing) {
  const std::unique_ptr<void, decltype(&OSRRelease)> reference(OSRNewSpatialReference(nullptr), OSRRelease);
  OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return OSRSetFromUserInput(reference.get(), placing.crs.definition.c_str()) == OGRERR_NONE &&
         GDALSetSpatialRef(dataset, reference.get()) == CE_None &&
         GDALSetGeoTransform(dataset, placing.grid.placing.data()) == CE_None;
}

bool encode(const std::string& path, const ZonePicture& zones, const ColourLegend& legend,
            const std::optional<ZonePlacing>& placing) {
  CPLStringList options;
  options.AddString("COMPRESS=DEFLATE");
  options.AddString("TILED=YES");
  const std::unique_ptr<void, decltype(&GDALClose)> dataset(
      GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), zones.columns, zones.rows, 1, GDT_Byte,
                 options.List()),
      GDALClose);
  if (!dataset || (placing && !place(dataset.get(), *placing))) return false;
  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
  describe_zones(band, legend);
  // GDAL takes one pointer for reading and writing, and steps over the other member of each pixel.
  auto* first = const_cast<std::uint8_t*>(&zones.pixels.front().zone);
  return GDALRasterIO(band, GF_Write, 0, 0, zones.columns, zones.rows, first, zones.columns, zones.rows,
                      GDT_Byte, sizeof(ZonePixel), 0) == CE_None;
}

}  // namespace

void write_zone_geotiff(const std::string& path, const ZonePicture& zones, const ColourLegend& legend,
                        const std::optional<ZonePlacing>& placing, const Feedback& feedback) {
  const GdalScope scope;
  const MemoryFile raster(fmt::format("/vsimem/railrisk-{}.tif", fmt::ptr(&scope)));
  const MemoryFile names(raster.path() + ".aux.xml");
  CPLErrorReset();
  if (!encode(raster.path(), zones, legend, placing) || CPLGetLastErrorType() == CE_Failure) {
    throw Error(fmt::format("Cannot write {}: {}", path, GdalScope::last_error()));
  }
  output::StagedFile raster_file(output::writable_target(path), path);
  output::StagedFile names_file(output::writable_target(path + ".aux.xml"), path + ".aux.xml");
  raster_file.append(raster.bytes_or(""));
  // An earlier file's names and statistics must go even where GDAL is told to write none.
  names_file.append(names.bytes_or("<PAMDataset/>\n"));
  raster_file.flush();
  names_file.flush();
  feedback.throw_if_cancelled();
  raster_file.publish();
  names_file.publish();
  // Overviews of an earlier file would be drawn in place of this one.
  VSIUnlink((path + ".ovr").c_str());
}

}  // namespace railrisk
