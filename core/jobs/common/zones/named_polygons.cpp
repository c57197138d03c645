#include "railrisk/jobs/common/zones/named_polygons.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/network/polygons/overlay.h"

namespace railrisk {

namespace {

void check_place(const Records& records, std::size_t row, const Ground& ground) {
  const Bounds bounds = bounds_of(records.geometry[row].polygons);
  const Bounds possible =
      ground.in_degrees() ? Bounds{-720, -90.001, 720, 90.001} : Bounds{-1e10, -1e10, 1e10, 1e10};
  if (bounds.empty() || possible.contains(bounds)) return;
  throw Error(
      fmt::format("{}, feature {}: its coordinates (x {:.10g} to {:.10g}, y {:.10g} to {:.10g}) are not on "
                  "the Earth in its coordinate system. Give the right one with --crs {}=EPSG:n.",
                  records.label, records.features[row], bounds.west, bounds.east, bounds.south, bounds.north,
                  records.input));
}

MultiPolygon repaired(const Records& records, std::size_t row, Findings& findings) {
  PolygonRepair repair = repair_polygons(records.geometry[row].polygons);
  if (repair.shape.empty()) {
    findings.add(records.finding(row, "empty_polygon", Action::LeftOut, "The polygon encloses no area."));
  } else if (!repair.fault.empty()) {
    Finding finding = records.finding(
        row, "invalid_polygon", Action::Repaired,
        fmt::format("The polygon is invalid ({}). It was repaired, with all that it encloses.",
                    repair.fault));
    if (repair.position) finding.position = repair.position;
    findings.add(std::move(finding));
  }
  return std::move(repair.shape);
}

/// Empty if the row is left out.
std::string name_of(const Records& records, std::size_t row, std::string_view field, Unnamed unnamed,
                    Findings& findings) {
  const FieldValues& names = records.field(field);
  std::string name(trim(names.text(row).value_or("")));
  if (!name.empty()) return name;
  if (unnamed == Unnamed::Numbered) name = fmt::format("feature {}", records.features[row]);
  if (!names.in_source()) return name;
  Finding finding = name.empty()
                        ? records.finding(row, "unnamed_polygon", Action::LeftOut,
                                          "The polygon has no name, so it is no zone.")
                        : records.finding(row, "unnamed_polygon", Action::Assumed,
                                          fmt::format("The polygon has no name, and is called '{}'.", name));
  finding.field = field;
  findings.add(std::move(finding));
  return name;
}

void report_missing_column(const Records& records, std::string_view field, Findings& findings) {
  std::vector<std::string> columns;
  for (const Column& column : *records.source_columns) columns.push_back(column.name());
  findings.add(
      {.input = records.input,
       .code = "unnamed_polygon",
       .action = Action::Assumed,
       .message = fmt::format("{} has no column '{}', so its polygons go by their feature numbers. "
                              "Choose a column with --field {}.{}=COLUMN.{}",
                              records.label, field, records.input, field, suggestion(field, columns)),
       .field = std::string(field)});
}

void report_overlaps(const NamedPolygons& polygons, Findings& findings) {
  for (const ZoneOverlap& overlap : polygons.map->overlaps()) {
    const std::string owner = polygons.map->name(overlap.owner);
    Finding finding = polygons.records.finding(
        polygons.rows[overlap.other][0], "overlapping_polygons", Action::Repaired,
        fmt::format("'{}' and '{}' overlap by {:.6g} km². That ground counts for '{}' alone.",
                    polygons.map->name(overlap.other), owner, overlap.area_m2 / 1e6, owner));
    finding.position = overlap.position;
    findings.add(std::move(finding));
  }
}

}  // namespace

NamedPolygons gather_polygons(Records records, std::string_view name_field, Unnamed unnamed,
                              Findings& findings, Feedback& feedback) {
  if (records.size() == 0) throw Error(records.label + ": it holds no polygons.");
  Ground ground(records.crs);
  CancelOnly quiet(feedback);
  std::vector<MultiPolygon> shapes(records.size());
  parallel_for(records.size(), quiet, [&](std::size_t row) {
    check_place(records, row, ground);
    shapes[row] = repaired(records, row, findings);
  });

  if (!records.field(name_field).in_source()) report_missing_column(records, name_field, findings);
  std::map<std::string, std::vector<std::size_t>> rows_by_name;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const std::string name = shapes[row].empty() ? "" : name_of(records, row, name_field, unnamed, findings);
    if (!name.empty()) rows_by_name[name].push_back(row);
  }
  if (rows_by_name.empty())
    throw Error(fmt::format("{}: no polygon has both an area and a '{}'.", records.label, name_field));

  NamedPolygons result{.records = std::move(records)};
  std::vector<NamedShape> named;
  for (auto& [name, rows] : rows_by_name) {
    named.push_back({name});
    result.rows.push_back(std::move(rows));
  }
  result.outlines.resize(named.size());
  parallel_for(named.size(), quiet, [&](std::size_t i) {
    MultiPolygon parts;
    for (const std::size_t row : result.rows[i]) std::ranges::move(shapes[row], std::back_inserter(parts));
    result.outlines[i] = result.rows[i].size() > 1 ? union_of(parts) : std::move(parts);
    named[i].shape = result.outlines[i];
  });
  result.map = std::make_unique<PolygonZones>(std::move(ground), std::move(named), feedback);
  report_overlaps(result, findings);
  feedback.info(fmt::format("{}: {} features under {} names", result.records.input, result.records.size(),
                            result.rows.size()));
  return result;
}

}  // namespace railrisk
