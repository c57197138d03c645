// Units from any table or layer.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/names.h"
#include "railrisk/io/source/file_source.h"
#include "railrisk/jobs/common/zones/region_keys.h"
#include "railrisk/jobs/rates/rate_units.h"

namespace railrisk {

namespace {

/// Beyond this a predicted count would not fit an int.
constexpr double highest_count = 1e8;

/// Hands over a layer that has been read already.
class ReadLayer final : public VectorSource {
 public:
  explicit ReadLayer(VectorLayer layer) : layer_(std::move(layer)) {}
  VectorLayer read(const InputSpec& /*spec*/, Findings& /*findings*/, Feedback& /*feedback*/) override {
    return std::move(layer_);
  }

 private:
  VectorLayer layer_;
};

/// The table, with a field of its own for each column of `rates.exposure`.
class RateTable {
 public:
  explicit RateTable(JobContext& context) {
    InputSpec spec = context.spec("table");
    Input input = context.input("table");
    VectorLayer layer = (input.source ? input.source : file_source(input))
                            ->read(spec, context.findings(), context.feedback());
    std::vector<std::string> columns;
    for (const Column& column : layer.columns) columns.push_back(column.name());
    const ColumnNames names(columns);
    const auto require = [&](std::string_view flag, const std::string& column) {
      if (!names.find(column))
        throw Error(fmt::format("--{}: {} has no column '{}'.{}", flag, layer.label, column,
                                suggestion(column, columns)));
    };
    for (const std::string field : {"unit", "count"}) {
      const std::string& column = context.settings().text("rates." + field);
      if (column.empty()) continue;
      require(field, column);
      input.fields[field] = column;
    }
    for (const std::string& column : context.settings().texts("rates.exposure")) {
      const auto own = std::ranges::find(spec.fields, column, &FieldSpec::name);
      const bool is_own = own != spec.fields.end() && own->type == FieldType::Number;
      if (!is_own || !input.fields.contains(column)) require("exposure", column);
      if (is_own || factor_fields_.contains(column)) continue;
      const std::string field = fmt::format("exposure_{}", factor_fields_.size() + 1);
      spec.fields.push_back({.name = field, .type = FieldType::Number});
      input.fields[field] = column;
      factor_fields_[column] = field;
    }
    // A negative value is refused later. As merely unknown, it would change the other units' rates.
    for (FieldSpec& field : spec.fields) field.min = -std::numeric_limits<double>::infinity();
    for (Input& file : input.further) file.fields.insert(input.fields.begin(), input.fields.end());
    input.source = std::make_shared<ReadLayer>(std::move(layer));
    records = read_records(spec, input, context.settings(), context.findings(), context.feedback());
  }

  bool has(const std::string& name) const { return field(name).in_source(); }

  std::optional<double> number(const std::string& name, std::size_t row) const {
    return checked(field(name).number(row), name, row);
  }

  std::optional<int> count(std::size_t row) const {
    const std::optional<int> value = records.field("count").whole(row);
    checked(value, "the count", row);
    return value;
  }

  Records records;

 private:
  const FieldValues& field(const std::string& name) const {
    const auto own = factor_fields_.find(name);
    return records.field(own == factor_fields_.end() ? name : own->second);
  }

  std::optional<double> checked(std::optional<double> value, std::string_view name, std::size_t row) const {
    if (!value || *value >= 0) return value;
    throw Error(fmt::format(
        "{}, feature or line {}: {} is {}, but cannot be negative. Leave the cell empty if it is unknown.",
        records.label, records.features[row], name, *value));
  }

  std::map<std::string, std::string> factor_fields_;
};

template <class Number>
void add_known(std::optional<Number>& sum, std::optional<Number> more) {
  sum = sum && more ? std::optional(*sum + *more) : std::nullopt;
}

template <class Part>
void add_new_parts(std::vector<Part>& parts, const std::vector<Part>& more) {
  for (const Part& part : more) {
    if (std::ranges::find(parts, part) == parts.end()) parts.push_back(part);
  }
}

/// Counts and exposures add up, be the rows years or parts.
void add_row(RateUnit& unit, const RateUnit& row) {
  add_known(unit.count, row.count);
  add_known(unit.exposure, row.exposure);
  for (std::size_t i = 0; i < unit.by_pairing.size(); ++i) add_known(unit.by_pairing[i], row.by_pairing[i]);
  add_new_parts(unit.geometry.lines, row.geometry.lines);
  add_new_parts(unit.geometry.polygons, row.geometry.polygons);
  if (unit.geometry.points.empty()) unit.geometry.points = row.geometry.points;
}

void read_units(RateUnits& units, const RateTable& table, Findings& findings) {
  const Records& records = table.records;
  std::map<std::string, std::size_t> positions;
  for (std::size_t row = 0; row < records.size(); ++row) {
    std::string name(trim(records.field("unit").text(row).value_or("")));
    if (name.empty()) {
      name = fmt::format("row {}", records.features[row]);
      if (table.has("unit"))
        findings.add(records.finding(row, "unnamed_unit", Action::Assumed,
                                     fmt::format("The row names no unit, and is called '{}'.", name)));
    }
    RateUnit unit{.name = name,
                  .count = table.count(row),
                  .geometry = records.geometry[row],
                  .place = records.finding(row, "", Action::Noted, "")};
    unit.place.feature_id = name;
    multiply_exposures(unit, units, [&](const std::string& column) { return table.number(column, row); });
    const auto [position, is_new] = positions.try_emplace(name, units.all.size());
    const auto require_countable = [&](const RateUnit& checked) {
      if (checked.count > highest_count)
        throw Error(fmt::format("{}: the count of '{}' is above {:.0f}, the most that is handled.",
                                records.label, name, highest_count));
    };
    require_countable(unit);
    if (is_new) {
      units.all.push_back(std::move(unit));
      continue;
    }
    add_row(units.all[position->second], unit);
    require_countable(units.all[position->second]);
    findings.add(records.finding(
        row, "repeated_unit", Action::Noted,
        fmt::format("'{}' has an earlier row. Their counts and their exposures are added up.", name)));
  }
}

/// The parts, joined where they meet end to end.
std::vector<Line> joined(std::vector<Line> parts) {
  std::erase_if(parts, [](const Line& part) { return part.size() < 2; });
  const auto key = [](Point point) { return std::pair(point.x, point.y); };
  std::multimap<std::pair<double, double>, std::size_t> ends;
  for (std::size_t i = 0; i < parts.size(); ++i)
    ends.insert({{key(parts[i].front()), i}, {key(parts[i].back()), i}});
  std::vector<Line> lines;
  for (Line& first : parts) {
    if (first.empty()) continue;
    Line& line = lines.emplace_back(std::exchange(first, {}));
    for (int side = 0; side < 2; ++side) {
      for (auto end = ends.find(key(line.back())); end != ends.end(); end = ends.find(key(line.back()))) {
        Line part = std::exchange(parts[end->second], {});
        ends.erase(end);
        if (part.empty()) continue;
        if (part.front() != line.back()) std::ranges::reverse(part);
        line.insert(line.end(), part.begin() + 1, part.end());
      }
      std::ranges::reverse(line);
    }
  }
  return lines;
}

/// A row of the results holds one line or one point.
void keep_one_part(RateUnit& unit, Findings& findings) {
  Geometry& geometry = unit.geometry;
  geometry.lines = joined(std::move(geometry.lines));
  if (geometry.lines.size() < 2 && geometry.points.size() < 2) return;
  if (!geometry.lines.empty())
    geometry.lines = {
        *std::ranges::max_element(geometry.lines, {}, [](const Line& line) { return line.size(); })};
  if (!geometry.points.empty()) geometry.points.resize(1);
  findings.add(unit.finding(
      "partly_drawn", Action::Noted,
      fmt::format("'{}' has parts that do not join. All count, but the map shows one.", *unit.name)));
}

Shape shape_of(const std::vector<RateUnit>& units) {
  const auto any = [&](auto Geometry::*parts) {
    return std::ranges::any_of(units, [&](const RateUnit& unit) { return !(unit.geometry.*parts).empty(); });
  };
  if (any(&Geometry::polygons)) return Shape::Polygons;
  if (any(&Geometry::lines)) return Shape::Lines;
  return any(&Geometry::points) ? Shape::Points : Shape::None;
}

void take_outlines(RateUnits& units, JobContext& context) {
  const NamedPolygons regions = gather_polygons(context.read("regions"), "name", Unnamed::Numbered,
                                                context.findings(), context.feedback());
  const RegionKeys keys(regions);
  units.crs = regions.records.crs;
  for (RateUnit& unit : units.all) {
    const ZoneIndex region = keys.find(*unit.name);
    unit.geometry = {.polygons = region ? regions.outlines[*region] : MultiPolygon{}};
    if (region) continue;
    context.findings().add(
        unit.finding("unmatched_region", Action::Noted,
                     fmt::format("'{}' is not the name or code of one region, so it is not on the map.{}",
                                 *unit.name, keys.suggest(*unit.name))));
  }
}

}  // namespace

InputSpec rate_table_input() {
  const auto figure = [](const char* name, const char* help) {
    return FieldSpec{.name = name, .type = FieldType::Number, .help = help};
  };
  return {
      .name = "table",
      .kind = InputKind::Table,
      .title = "Counts and exposures",
      .help =
          "Any table or layer with a count and an exposure in each row. Give this, or results and accidents.",
      .fields = {{.name = "unit",
                  .help = "The name of the unit. Rows of one name are added up.",
                  .fallback = "its row number"},
                 {.name = "count", .type = FieldType::Whole, .help = "The number of events."},
                 figure("exposure", "In any unit that all rows share."),
                 figure("mgt_measured", "Measured tonnage, for the pairings R1 and X1."),
                 figure("mgt_assumed", "Assumed tonnage, for X2 and X3."),
                 figure("ton_miles_assumed", "Assumed ton-miles, for X4 and X5."),
                 figure("carloads_assumed", "Assumed carloads, for X6 and X7."),
                 figure("turnouts_counted", "For R1, X2, X4 and X6."),
                 figure("turnouts_assumed", "For X1, X3, X5 and X7.")},
      .repeatable = true};
}

RateUnits units_from_table(JobContext& context, Results& results) {
  const RateTable table(context);
  RateUnits units{.label = table.records.label, .crs = table.records.crs};
  choose_exposure(units, context.settings(), [&](const std::string& name) { return table.has(name); });
  for (const auto& [missing, flag] :
       {std::pair(!table.has("count"), "count"), {units.factors.empty(), "exposure"}}) {
    if (!missing) continue;
    std::vector<std::string> columns;
    for (const Column& column : *table.records.source_columns) columns.push_back(column.name());
    throw Error(fmt::format("{0} has no column '{1}'. Name one with --{1} COLUMN. Its columns are: {2}.",
                            units.label, flag, join(columns, ", ")));
  }
  read_units(units, table, context.findings());
  if (context.has("regions")) take_outlines(units, context);
  for (RateUnit& unit : units.all) keep_one_part(unit, context.findings());
  units.shape = shape_of(units.all);
  results.notes.emplace_back("table_rows", std::to_string(table.records.rows_read));
  return units;
}

}  // namespace railrisk
