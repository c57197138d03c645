#include "railrisk/jobs/common/zones/zone_inputs.h"

#include "railrisk/base/parallel.h"
#include "railrisk/models/exposure/exposure.h"
#include "railrisk/raster/class_raster.h"
#include "railrisk/raster/raster_files.h"

namespace railrisk {

namespace {

std::shared_ptr<const ZoneLayer> load_climate(JobContext& context) {
  const bool has_legend = context.has("legend");
  if (!context.has("climate")) {
    if (has_legend)
      throw UsageError("A legend names the classes of a climate raster, but no climate was given.");
    return nullptr;
  }
  const Settings& settings = context.settings();
  const Input& input = context.input("climate");
  if (is_raster("climate", input)) {
    const ClassRules rules{.legend_path = has_legend ? context.input("legend").path : "",
                           .breaks = settings.numbers("climate.breaks"),
                           .break_names = settings.texts("climate.names"),
                           .max_classes = settings.whole("climate.max_classes")};
    return open_class_raster("climate", input, rules, context.findings(), context.feedback());
  }
  Records records = context.read("climate");
  if (has_legend || !settings.is_default("climate.breaks"))
    context.feedback().warn("The climate is polygons, so a legend and climate.breaks are not used.");
  return gather_polygons(std::move(records), "zone", Unnamed::LeftOut, context.findings(), context.feedback())
      .map;
}

std::shared_ptr<const NamedPolygons> load_regions(JobContext& context) {
  if (!context.has("regions")) return nullptr;
  return std::make_shared<const NamedPolygons>(gather_polygons(
      context.read("regions"), "name", Unnamed::Numbered, context.findings(), context.feedback()));
}

InputExtent extent_of(const std::string& input, const ZoneLayer& layer) {
  return input_extent(input, layer.bounds(), layer.crs());
}

}  // namespace

InputSpec climate_input(bool required) {
  return {
      .name = "climate",
      .kind = InputKind::Zones,
      .title = "Climate zones",
      .help = "A raster of classes, or polygons. A continuous raster needs the setting climate.breaks.",
      .required = required,
      .fields = {{.name = "zone",
                  .help = "The name of the zone; for a raster, a column of its attribute table. Polygons of "
                          "one name are one zone.",
                  .required = true}}};
}

InputSpec legend_input() {
  return {.name = "legend",
          .kind = InputKind::File,
          .title = "Climate legend",
          .help =
              "The names of the climate raster's values: lines such as '1: Af', a CSV file, or a colour map "
              "exported from QGIS. Without it, names come from the raster or from a legend beside it."};
}

InputSpec regions_input(bool required) {
  return {
      .name = "regions",
      .kind = InputKind::Polygons,
      .title = "Regions",
      .help = "States, or any other polygons to sum up by.",
      .required = required,
      .fields = {{.name = "name",
                  .help = "The name of the region. Polygons of one name are one region.",
                  .fallback = "its feature number"},
                 {.name = "traffic",
                  .type = FieldType::Number,
                  .help = "The region's traffic, in any unit that all regions share, such as million tons "
                          "a year.",
                  .fallback = "exposure is then weight × rail miles"}}};
}

std::vector<SettingSpec> zone_settings() {
  return {
      {.key = "climate.breaks",
       .default_value = std::vector<double>{},
       .help = "Divides a continuous climate raster into classes. A value on a break is in the class above.",
       .ascending = true},
      {.key = "climate.names",
       .default_value = std::vector<std::string>{},
       .help = "Names for the classes of climate.breaks, lowest first: one more than there are breaks."},
      {.key = "climate.max_classes",
       .default_value = static_cast<double>(ClassRules().max_classes),
       .help = "A climate raster with more unnamed values than this is refused as continuous.",
       .min = 1,
       .max = 65536,
       .whole = true},
      {.key = "exposure.miles_per_turnout",
       .default_value = paper_miles_per_turnout,
       .help = "The miles of track for each turnout, where turnouts are assumed and not counted.",
       .min = 0.001,
       .max = 1000}};
}

Zoning load_zoning(JobContext& context) {
  Zoning zoning;
  run_together(
      {[&] { zoning.regions = load_regions(context); }, [&] { zoning.climate = load_climate(context); }});
  if (zoning.climate && zoning.regions)
    require_meeting(context, extent_of("regions", *zoning.regions->map),
                    extent_of("climate", *zoning.climate));
  return zoning;
}

void require_overlap(const JobContext& context, const Zoning& zoning, const InputExtent& extent) {
  if (zoning.climate) require_meeting(context, extent, extent_of("climate", *zoning.climate));
  if (zoning.regions) require_meeting(context, extent, extent_of("regions", *zoning.regions->map));
}

}  // namespace railrisk
