#include <fmt/format.h>

#include <algorithm>

#include "railrisk/jobs/rates/accident_places.h"
#include "railrisk/jobs/rates/rate_study.h"

namespace railrisk {

namespace {

std::vector<Option> rates_options() {
  return {{"unit", "rates.unit"},
          {"count", "rates.count"},
          {"exposure", "rates.exposure"},
          {"pairing", "rates.pairing"},
          {"zone", "rates.zone"},
          {"years", "rates.years"},
          {"accident-types", "rates.accident_types"},
          {"track-types", "rates.track_types"},
          {"causes", "rates.causes"},
          {"method", "rates.method"},
          {"seed", "rates.seed"}};
}

std::vector<SettingSpec> unit_settings() {
  std::vector<std::string> pairings{"none"};
  for (const ExposurePairing& pairing : exposure_pairings) pairings.emplace_back(pairing.name);
  return {{.key = "rates.unit",
           .default_value = std::string(),
           .help = "The table's column that names the units."},
          {.key = "rates.count", .default_value = std::string(), .help = "The table's column of counts."},
          {.key = "rates.exposure",
           .default_value = std::vector<std::string>{},
           .help = "The columns, of the table or the results, whose product is the exposure. Without any: "
                   "the column exposure, else the first pairing that has its columns."},
          {.key = "rates.pairing",
           .default_value = std::string("none"),
           .help = "Takes the exposure from this pairing of traffic and turnouts.",
           .choices = std::move(pairings)},
          {.key = "rates.compare_pairings",
           .default_value = true,
           .help = "Also fits and ranks every pairing that the input has columns for."},
          {.key = "rates.zone",
           .default_value = std::string(),
           .help = "With results: only each region's part in this climate zone."}};
}

/// A filter that did nothing would leave the user believing that it had.
void refuse_unused(const JobContext& context, std::string_view mode, const std::vector<std::string>& flags) {
  const std::vector<Option> options = rates_options();
  for (const std::string& flag : flags) {
    const auto option = std::ranges::find(options, flag, &Option::name);
    if (option == options.end() ? context.has(flag) : !context.settings().is_default(option->setting))
      throw UsageError(fmt::format(
          "--{} does not go with --{}.{}", flag, mode,
          option == options.end() ? "" : fmt::format(" Leave {} at its default.", option->setting)));
  }
}

RateUnits read_rate_units(JobContext& context, Results& results) {
  if (context.has("table")) {
    refuse_unused(context, "table",
                  {"results", "accidents", "climate", "legend", "zone", "years", "accident-types",
                   "track-types", "causes"});
    return units_from_table(context, results);
  }
  if (!context.has("results") || !context.has("accidents"))
    throw UsageError("The job rates needs --table, or both --results and --accidents.");
  refuse_unused(context, "results", {"regions", "unit", "count"});
  return units_from_results(context, results);
}

Results run_rates(JobContext& context) {
  context.feedback().phase("Reading", 0, 0.2);
  Results results;
  const RateStudy study = study_rates(read_rate_units(context, results), context);
  std::vector<ResultTable> tables = rate_tables(study, context.settings());
  results.tables.insert(results.tables.begin(), std::move_iterator(tables.begin()),
                        std::move_iterator(tables.end()));
  results.charts = rate_charts(study);
  describe_rates(study, results);
  return results;
}

}  // namespace

Job rates_job() {
  InputSpec regions = regions_input(false);
  regions.help = "Polygons that put the units of a table on the map, joined by name or code.";
  std::erase_if(regions.fields, [](const FieldSpec& field) { return field.name != "name"; });
  InputSpec climate = climate_input(false);
  climate.help = "The climate that the results were made with, if it is no longer where they say.";

  Job job{.name = "rates",
          .title = "Accident rates by region",
          .help =
              "Estimates each unit's rate of events with a hierarchical Poisson-gamma model, which keeps "
              "small units from topping the list by chance. "
              "It takes any table, or the regions of earlier results and a list of accidents.",
          .inputs = {rate_table_input(),
                     std::move(regions),
                     {.name = "results",
                      .kind = InputKind::File,
                      .title = "Results with regions",
                      .help = "A GeoPackage that exposure or assess wrote."},
                     train_accidents_input(),
                     std::move(climate),
                     legend_input()},
          .options = rates_options(),
          .outputs = rate_layers(),
          .run = run_rates};
  job.outputs.insert(job.outputs.end(), {accident_counts_layer(), placed_accidents_layer()});
  for (const auto& group :
       {unit_settings(), accident_filter_settings(), rate_model_settings(), zone_settings()})
    job.settings.insert(job.settings.end(), group.begin(), group.end());
  return job;
}

}  // namespace railrisk
