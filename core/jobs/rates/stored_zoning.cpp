#include "railrisk/jobs/rates/stored_zoning.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "railrisk/jobs/runner/run_job.h"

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

/// Nothing unless it is a file on this machine: a results file is not to send us to any address.
std::optional<Input> recorded_input(const std::vector<RunEntry>& run, const std::string& name) {
  const auto value = [&](const char* key) { return run_value(run, "input", name + "." + key).value_or(""); };
  Input input{
      .path = value("path"), .layer = value("layer"), .crs = value("crs"), .encoding = value("encoding")};
  if (const auto column = run_value(run, "input", name + ".field.zone")) input.fields["zone"] = *column;
  std::error_code error;
  return std::filesystem::exists(input.path, error) ? std::optional(input) : std::nullopt;
}

std::shared_ptr<const ZoneLayer> climate_of(JobContext& context, const std::vector<RunEntry>& run,
                                            Results& results) {
  if (context.has("climate")) return load_zoning(context).climate;
  Request request;
  for (const std::string name : {"climate", "legend"}) {
    if (const std::optional<Input> input = recorded_input(run, name)) request.inputs[name] = *input;
  }
  if (!request.inputs.contains("climate")) return nullptr;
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
  return stored;
}

}  // namespace railrisk
