// The job `climate-map`: turns the picture of a map into a class raster that other jobs take as their
// climate.
// Guarantees: areas are given only if the picture can be placed on the Earth. Otherwise pixels are counted.
// Does not handle: hatching, shaded relief and gradients. A key drawn on the picture counts as zones unless
// the user blanks it.

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/climate_map/picture_colours.h"
#include "railrisk/jobs/climate_map/picture_place.h"
#include "railrisk/raster/cell_areas.h"
#include "railrisk/raster/picture/zone_geotiff.h"

namespace railrisk {

namespace {

struct PictureZoneRow {
  int value = 0;
  std::string zone;
  std::string colour;
  std::size_t pixels = 0;
  std::size_t filled_pixels = 0;
  std::optional<double> area_km2;
  std::optional<double> area_share;
};

Layout<PictureZoneRow> zones_layout() {
  using Row = PictureZoneRow;
  Layout<Row> layout("zones", Shape::None, "A row for each zone of the class raster.");
  layout.add("value", "Value", "The zone's value in the raster.", &Row::value)
      .add("zone", "Zone", "Its name, from the legend; without one, its colour.", &Row::zone)
      .add("colour", "Colour", "Its first colour in the legend.", &Row::colour)
      .add("pixels", "Pixels", "Its cells in the raster.", &Row::pixels)
      .add("filled_pixels", "Filled pixels",
           "Those of them that were lines, labels or fringes, and took their neighbour's zone.",
           &Row::filled_pixels)
      .add("area_km2", "Area (km²)", "On the ellipsoid. Null if the picture is not georeferenced.",
           &Row::area_km2)
      .add("area_share", "Share of the area", "Of the area of all zones.", &Row::area_share);
  return layout;
}

std::vector<PictureZoneRow> count_zones(const PictureZones& map) {
  std::vector<PictureZoneRow> rows;
  for (int value = 1; value <= std::ssize(map.legend.zones); ++value) {
    rows.push_back({value, map.legend.zones[value - 1],
                    hex_colour(std::ranges::find(map.legend.colours, value, &LegendColour::zone)->colour)});
  }
  for (const ZonePixel pixel : map.zones.pixels) {
    if (pixel.zone == 0) continue;
    PictureZoneRow& row = rows[pixel.zone - 1];
    ++row.pixels;
    if (pixel.filled) ++row.filled_pixels;
  }
  return rows;
}

/// Returns the area of all zones.
double measure_zones(std::vector<PictureZoneRow>& rows, const ZonePicture& zones, const PicturePlace& place,
                     const Feedback& feedback) {
  const CellAreas areas(place.grid, place.ground, place.grid.in_cells());
  const int longest_run = areas.even_run();
  std::vector<double> km2(rows.size() + 1);
  for (int row = 0; row < zones.rows; ++row) {
    feedback.throw_if_cancelled();
    const ZonePixel* pixel = &zones.pixels[static_cast<std::size_t>(row) * zones.columns];
    for (int from = 0, to = 0; from < zones.columns; from = to) {
      const std::uint8_t zone = pixel[from].zone;
      while (to < zones.columns && to - from < longest_run && pixel[to].zone == zone) ++to;
      if (zone != 0) km2[zone] += (to - from) * areas.m2_at({(from + to) / 2.0, row + 0.5}) / 1e6;
    }
  }
  double total = 0;
  for (const double area : km2) total += area;
  for (PictureZoneRow& row : rows) {
    row.area_km2 = km2[row.value];
    if (total > 0) row.area_share = km2[row.value] / total;
  }
  return total;
}

std::string describe_zone_rows(const std::vector<PictureZoneRow>& rows) {
  std::size_t pixels = 0;
  std::size_t filled = 0;
  for (const PictureZoneRow& row : rows) {
    pixels += row.pixels;
    filled += row.filled_pixels;
  }
  return fmt::format("{} zone{} in {} pixels, of which {} were filled from their neighbours", rows.size(),
                     rows.size() == 1 ? "" : "s", pixels, filled);
}

Results run_climate_map(JobContext& context) {
  Feedback& feedback = context.feedback();
  Results results;
  feedback.phase("Reading the picture", 0, 0.2);
  MapPicture picture = read_map_picture("picture", context.input("picture"), context.findings(), feedback);
  const auto map = std::make_shared<PictureZones>(zones_of_picture(picture, context, results));

  feedback.phase("Placing and measuring zones", 0.5, 0.6);
  const std::optional<PicturePlace> place = place_picture(picture, map->zones, context, results);
  std::vector<PictureZoneRow> rows = count_zones(*map);
  results.summary.push_back(describe_zone_rows(rows));
  std::optional<ZonePlacing> placing;
  if (place) {
    results.summary.push_back(
        fmt::format("{:.0f} km² in all", measure_zones(rows, map->zones, *place, feedback)));
    placing = ZonePlacing{place->grid, place->ground.crs()};
  }
  results.tables.push_back(zones_layout().bind(std::move(rows)));
  results.write_document = [map, placing, &feedback](const std::string& path) {
    write_zone_geotiff(path, map->zones, map->legend, placing, feedback);
  };
  return results;
}

InputSpec colour_legend_input() {
  return {.name = "legend",
          .kind = InputKind::File,
          .title = "Colour legend",
          .help =
              "The zone of each colour: a table, a colour map exported from QGIS, or lines such as '1: Af [0 "
              "0 255]'. Without it, the picture's dominant colours are listed and taken for zones.",
          .fields = {{.name = "zone", .help = "The name of the zone, or 'background'.", .required = true},
                     {.name = "colour",
                      .help = "As #a020f0 or 160 32 240.",
                      .fallback = "the columns red, green and blue"}}};
}

}  // namespace

Job climate_map_job() {
  std::vector<SettingSpec> settings = picture_colour_settings();
  for (SettingSpec& spec : picture_place_settings()) settings.push_back(std::move(spec));
  return {
      .name = "climate-map",
      .title = "Climate zones from a picture",
      .help =
          "Turns the picture of a map into a class raster that other jobs take as their climate, and counts "
          "each zone's pixels and area.",
      .inputs = {{.name = "picture",
                  .kind = InputKind::Raster,
                  .title = "Picture",
                  .help = "A map whose zones are painted in plain colours: JPEG, PNG, TIFF or any other "
                          "picture that GDAL reads.",
                  .required = true},
                 colour_legend_input(),
                 {.name = "points",
                  .kind = InputKind::File,
                  .title = "Control points",
                  .help = "A .points file from the Georeferencer of QGIS. Without it, the picture's own "
                          "georeferencing is used."}},
      .options = {{"transform", "picture.transform"}},
      .settings = std::move(settings),
      .outputs = {zones_layout().spec()},
      .documents = {{".tif", "GeoTIFF"}, {".tiff", "GeoTIFF"}},
      .run = run_climate_map};
}

}  // namespace railrisk
