#include "railrisk/jobs/rates/stored_zoning.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "railrisk/base/text.h"
#include "railrisk/io/results/recorded_input.h"
#include "railrisk/jobs/runner/input_files.h"
#include "railrisk/jobs/runner/run_job.h"
#include "railrisk/models/exposure/exposure.h"
#include "railrisk/network/polygons/zone_areas.h"

namespace railrisk {

namespace {

std::shared_ptr<const NamedPolygons> polygons_of(const StoredLayer& layer, Feedback& feedback) {
  std::vector<std::size_t> rows;
  Records records{.input = "results", .label = layer.label, .crs = layer.crs};
  for (std::size_t row = 0; row < layer.size(); ++row) {
    if (layer.geometry[row].polygons.empty()) continue;
    rows.push_back(row);
    records.features.push_back(layer.features[row]);
    records.geometry.push_back(layer.geometry[row]);
  }
  std::vector<Column> columns;
  columns.reserve(layer.columns.size());
  for (const Column& column : layer.columns) columns.push_back(column.select(rows));
  records.source_columns = std::make_shared<const std::vector<Column>>(std::move(columns));
  records.fields["name"] = FieldValues(layer.column("name").select(rows));
  Findings reported_before;
  return std::make_shared<const NamedPolygons>(
      gather_polygons(std::move(records), "name", Unnamed::Numbered, reported_before, feedback));
}

[[noreturn]] void refuse_climate(const JobContext& context, const std::string& cause) {
  throw Error(
      fmt::format("{} was made with another climate: {}. Its exposure would not match the accidents' "
                  "zones. Make the results again, or give the climate as it was with --climate.",
                  context.input("results").path, cause));
}

/// Results of version 0.1.0 have no checksum.
void check_unchanged(const JobContext& context, const std::vector<RunEntry>& run, const InputSpec& spec,
                     const Input& input) {
  const std::optional<std::string> then = run_value(run, "input", spec.name + ".checksum");
  if (then && *then != input_checksum(spec, input))
    refuse_climate(context, fmt::format("{} has changed since", input.path));
}

std::shared_ptr<const ZoneLayer> climate_of(JobContext& context, const std::vector<RunEntry>& run,
                                            Results& results) {
  Request request;
  for (const InputSpec& spec : {climate_input(false), legend_input()}) {
    const std::optional<Input> input = recorded_input(run, spec.name);
    if (!input) continue;
    request.inputs[spec.name] = *input;
    std::error_code error;
    const bool is_used = !context.has("climate") ||
                         (context.has(spec.name) &&
                          std::filesystem::equivalent(context.input(spec.name).path, input->path, error));
    if (is_used) check_unchanged(context, run, spec, *input);
  }
  if (context.has("climate")) return load_zoning(context).climate;
  if (!request.inputs.contains("climate")) {
    const std::string path = run_value(run, "input", "climate.path").value_or("");
    if (lower(path).ends_with(".vrt"))
      context.feedback().warn(
          fmt::format("The results name the VRT {}, which is opened only if you name it.", path));
    return nullptr;
  }
  Settings settings = context.settings();
  for (const RunEntry& entry : run) {
    if (entry.section == "setting" && entry.key.starts_with("climate.") && entry.is_default == false)
      settings.set(entry.key, entry.value);
  }
  Findings reported_before;
  JobContext earlier(find_job("exposure"), request, settings, reported_before, context.feedback());
  results.notes.emplace_back("climate", request.inputs["climate"].path);
  return load_zoning(earlier).climate;
}

/// Catches what no checksum does: another file, other names or breaks, or a layer that QGIS had filtered.
void check_weights(const JobContext& context, const Zoning& zoning, const StoredLayer& exposure) {
  // A copy in another format or CRS moves the borders a little.
  constexpr double tolerance = 1e-3;
  struct Shares {
    double then = 0;
    double now = 0;
  };
  std::map<std::pair<std::string, std::string>, Shares> shares;
  for (std::size_t row = 0; row < exposure.size(); ++row) {
    shares[{exposure.text("region", row), exposure.text("zone", row)}].then +=
        exposure.number("weight", row).value_or(0);
  }
  const PolygonZones& regions = *zoning.regions->map;
  const std::vector<RegionArea> areas = zone_areas(regions, zoning.climate.get(), context.feedback());
  for (std::size_t i = 0; i < areas.size(); ++i) {
    for (const auto& [zone, area_m2] : areas[i].in_zone_m2) {
      shares[{regions.name(static_cast<int>(i)), zone ? zoning.climate->name(*zone) : ""}].now +=
          exposure_weight(area_m2, areas[i].total_m2).value_or(0);
    }
  }
  for (const auto& [place, share] : shares) {
    if (place.second.empty() || std::abs(share.now - share.then) <= tolerance) continue;
    refuse_climate(context, fmt::format("the zone '{}' covered {:.1f} % of '{}', and now covers {:.1f} %",
                                        place.second, 100 * share.then, place.first, 100 * share.now));
  }
}

}  // namespace

StoredZoning read_stored_zoning(JobContext& context, Results& results) {
  const ResultsFile file(context.input("results").path);
  if (!file.has("regions"))
    throw Error(fmt::format(
        "{} has no layer 'regions'. Make the results with exposure, or with assess and --regions.",
        file.path()));
  const std::string job = file.layer("regions").job;
  StoredZoning stored{.regions = file.read("regions", {.geometry = true}, context.feedback())};
  stored.zoning.regions = polygons_of(stored.regions, context.feedback());
  const std::optional<std::string> exposure = file.layer_of(job, "exposure");
  if (exposure) {
    stored.exposure = file.read(*exposure);
    for (std::size_t row = 0; row < stored.exposure->size(); ++row) {
      const std::string zone = stored.exposure->text("zone", row);
      if (!zone.empty() && std::ranges::count(stored.zones, zone) == 0) stored.zones.push_back(zone);
    }
    std::ranges::sort(stored.zones);
  }
  stored.zoning.climate = climate_of(context, file.run(job), results);
  if (stored.exposure && stored.zoning.climate) check_weights(context, stored.zoning, *stored.exposure);
  return stored;
}

}  // namespace railrisk
