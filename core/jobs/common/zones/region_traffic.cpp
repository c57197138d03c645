#include "railrisk/jobs/common/zones/region_traffic.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/jobs/common/zones/region_keys.h"

namespace railrisk {

namespace {

using RowsByRegion = std::vector<std::vector<std::size_t>>;

/// A region of several rows has a value only where they agree: they may be parts, repeats or years.
RegionValues values_of(const Records& records, const std::string& name, const RowsByRegion& rows_by_region,
                       const NamedPolygons& regions, Findings& findings) {
  const FieldValues& field = records.field(name);
  RegionValues result;
  if (!field.in_source()) return result;
  result.values.resize(rows_by_region.size());
  for (std::size_t region = 0; region < rows_by_region.size(); ++region) {
    const std::vector<std::size_t>& rows = rows_by_region[region];
    if (rows.empty()) continue;
    const std::optional<double> first = field.number(rows[0]);
    const bool agree = std::ranges::all_of(rows, [&](std::size_t row) { return field.number(row) == first; });
    if (agree) result.values[region] = first;
    if (result.values[region]) continue;
    Finding finding = records.finding(
        rows[0], "unknown_traffic", Action::Assumed,
        fmt::format("'{}' has {} {}, so what follows from that is unknown.",
                    regions.map->name(static_cast<int>(region)), agree ? "no" : "rows that differ in", name));
    finding.field = name;
    findings.add(std::move(finding));
  }
  return result;
}

RowsByRegion join_rows(const Records& table, const NamedPolygons& regions, JobContext& context) {
  const RegionKeys keys(regions);
  RowsByRegion rows(regions.rows.size());
  std::size_t unmatched = 0;
  for (std::size_t row = 0; row < table.size(); ++row) {
    const std::string key(table.field("region").text(row).value_or(""));
    if (const ZoneIndex region = keys.find(key)) {
      rows[*region].push_back(row);
      continue;
    }
    ++unmatched;
    Finding finding = table.finding(
        row, "unmatched_region", Action::LeftOut,
        key.empty() ? "The row names no region."
                    : fmt::format("'{}' is not the name or code of one region.{}", key, keys.suggest(key)));
    finding.field = "region";
    context.findings().add(std::move(finding));
  }
  if (unmatched == table.size()) {
    throw Error(fmt::format(
        "{}: no row fits a region. Its first names '{}', and the regions have names such as '{}'. "
        "Choose the columns with --field traffic.region=COLUMN and --field regions.name=COLUMN.",
        table.label, table.field("region").text(0).value_or(""), regions.map->name(0)));
  }
  for (std::size_t region = 0; region < rows.size(); ++region) {
    if (!rows[region].empty()) continue;
    context.findings().add(
        regions.records.finding(regions.rows[region][0], "unknown_traffic", Action::Assumed,
                                fmt::format("'{}' has no row in {}, so what follows from that is unknown.",
                                            regions.map->name(static_cast<int>(region)), table.label)));
  }
  if (unmatched > 0)
    context.feedback().warn(
        fmt::format("{}: {} of {} rows fit no region.", table.label, unmatched, table.size()));
  return rows;
}

RegionTraffic read_table(JobContext& context, const NamedPolygons& regions) {
  const Records table = context.read("traffic");
  const RowsByRegion rows = join_rows(table, regions, context);
  const auto read = [&](const char* name) {
    return values_of(table, name, rows, regions, context.findings());
  };
  RegionTraffic traffic{read("rail_miles"), read("traffic"), read("tons"), read("ton_miles"),
                        read("carloads")};
  if (!traffic.traffic.given()) traffic.traffic = traffic.tons;
  if (!traffic.rail_miles.given() && !traffic.traffic.given() && !traffic.ton_miles.given() &&
      !traffic.carloads.given()) {
    throw Error(
        fmt::format("{} has no column for rail_miles, tons, ton_miles, carloads or traffic. Name one with "
                    "--field traffic.tons=COLUMN or the like.",
                    table.label));
  }
  if (!traffic.rail_miles.given() && !context.has("tracks"))
    context.feedback().warn(fmt::format(
        "{} has no rail_miles and no tracks were given, so exposure and turnouts are unknown.", table.label));
  return traffic;
}

}  // namespace

InputSpec traffic_input() {
  const auto figure = [](const char* name, const char* help, const char* fallback = "") {
    return FieldSpec{.name = name, .type = FieldType::Number, .help = help, .fallback = fallback};
  };
  return {.name = "traffic",
          .kind = InputKind::Table,
          .title = "Traffic by region",
          .help =
              "A row for each region, with its rail miles and its traffic. Each figure may be in any unit "
              "that all rows share.",
          .fields = {{.name = "region",
                      .help = "The region's name or code; for a US state also its postal or FIPS code.",
                      .required = true},
                     figure("rail_miles", "Miles of railway.", "the length of the tracks"),
                     figure("tons", "Tons carried."),
                     figure("ton_miles", "Ton-miles."),
                     figure("carloads", "Carloads."),
                     figure("traffic", "The traffic that enters exposure.",
                            "tons, else the regions' own traffic")},
          .repeatable = true};
}

RegionTraffic read_region_traffic(JobContext& context, const NamedPolygons* regions) {
  if (!regions) {
    if (context.has("traffic"))
      throw UsageError("A table of traffic was given, but no regions for it to belong to.");
    return {};
  }
  RegionTraffic traffic = context.has("traffic") ? read_table(context, *regions) : RegionTraffic{};
  if (!traffic.traffic.given())
    traffic.traffic = values_of(regions->records, "traffic", regions->rows, *regions, context.findings());
  return traffic;
}

}  // namespace railrisk
