#include "fields_support.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"

namespace railrisk::fields_test {

namespace {

class MemorySource : public VectorSource {
 public:
  explicit MemorySource(VectorLayer layer) : layer_(std::move(layer)) {}
  VectorLayer read(const InputSpec&, Findings&, Feedback&) override { return std::move(layer_); }

 private:
  VectorLayer layer_;
};

struct Log : Feedback {
  void info(std::string_view message) override { infos.append(message) += '\n'; }
  void warn(std::string_view message) override { warnings.append(message) += '\n'; }

  std::string infos;
  std::string warnings;
};

void add(InputSpec& spec, FieldType type, const Strings& names, double min = 0, double max = 1e6) {
  for (const std::string& name : names) spec.fields.push_back({name, type, "", min, max});
}

void add_choice(InputSpec& spec, const std::string& name, const Strings& choices) {
  spec.fields.push_back({.name = name, .type = FieldType::Choice, .choices = choices});
}

}  // namespace

InputSpec tracks() {
  InputSpec spec{"tracks", InputKind::Lines};
  add(spec, FieldType::Text, {"id"});
  add(spec, FieldType::Whole, {"track_count"}, 1, 60);
  add(spec, FieldType::Whole, {"track_class"}, 1, 9);
  add(spec, FieldType::Number, {"max_speed_mph", "avg_speed_mph", "spacing_m", "mgt", "trains_per_day"}, 0,
      500);
  add(spec, FieldType::Number, {"elevation_m"}, -500, 9000);
  add(spec, FieldType::Flag, {"passenger_only", "bridge", "tunnel", "electrified", "ballastless"});
  add_choice(spec, "kind", {"main", "siding", "yard", "industrial"});
  add_choice(spec, "control", {"advanced", "typical", "dark"});
  add_choice(spec, "barrier", {"no", "yes", "left", "right"});
  add_choice(spec, "structure", {"none", "single", "discrete", "continuous"});
  return spec;
}

InputSpec crossings() {
  InputSpec spec{"crossings", InputKind::Points};
  add(spec, FieldType::Text, {"id", "state"});
  add(spec, FieldType::Number,
      {"aadt", "trains_per_day", "through_trains", "day_through_trains", "switching_trains", "max_speed_mph",
       "road_speed_mph", "accidents", "history_years", "population_per_km2"});
  add(spec, FieldType::Number, {"truck_percent"}, 0, 100);
  add(spec, FieldType::Whole, {"main_tracks", "other_tracks", "lanes"});
  add(spec, FieldType::Flag, {"paved", "urban", "four_quadrant", "public", "closed", "at_grade", "pathway"});
  add_choice(spec, "device", {"passive", "lights", "gates"});
  return spec;
}

InputSpec accidents() {
  InputSpec spec{"accidents", InputKind::Table};
  add(spec, FieldType::Text, {"crossing_id", "state", "county", "report_id"});
  add(spec, FieldType::Date, {"date"});
  add(spec, FieldType::Whole, {"year", "month", "killed", "injured"});
  return spec;
}

VectorLayer table(const Strings& rows, char delimiter) {
  VectorLayer layer{.label = "data", .delimiter = delimiter};
  for (const std::string_view name : split(rows[0], '|')) {
    layer.columns.emplace_back(std::string(name), ColumnType::Text);
  }
  for (std::size_t row = 1; row < rows.size(); ++row) {
    layer.features.push_back(static_cast<std::int64_t>(row));
    const auto cells = split(rows[row], '|');
    for (std::size_t i = 0; i < layer.columns.size(); ++i) layer.columns[i].push(cells.at(i));
  }
  return layer;
}

VectorLayer lines(const Strings& rows) {
  VectorLayer layer = table(rows, 0);
  layer.crs = Crs::wgs84();
  layer.geometry.assign(layer.size(), Geometry{.lines = {{{10, 50}, {10.1, 50}}}});
  return layer;
}

Input input_of(VectorLayer layer, std::map<std::string, std::string> fields, std::string crs) {
  return {.crs = std::move(crs),
          .fields = std::move(fields),
          .source = std::make_shared<MemorySource>(std::move(layer))};
}

Settings settings_of(const std::string& toml) {
  Settings settings(input_settings());
  settings.load({"my.toml", toml});
  return settings;
}

Strings Outcome::values(const std::string& field) const {
  const FieldSpec& declared = *std::ranges::find(spec.fields, field, &FieldSpec::name);
  const FieldValues& column = records.field(field);
  Strings result(records.size(), "?");
  for (std::size_t row = 0; row < records.size(); ++row) {
    if (declared.type == FieldType::Text || declared.type == FieldType::Date) {
      result[row] = column.text(row).value_or("?");
    } else if (declared.type == FieldType::Number) {
      if (const auto number = column.number(row)) result[row] = fmt::format("{:.10g}", *number);
    } else if (const auto whole = column.whole(row)) {
      result[row] = std::to_string(*whole);
      if (declared.type == FieldType::Choice) result[row] = declared.choices.at(*whole);
      if (declared.type == FieldType::Flag) result[row] = *whole != 0 ? "yes" : "no";
    }
  }
  return result;
}

std::map<std::string, int> Outcome::counts(const std::string& field) const {
  std::map<std::string, int> result;
  for (const std::string& value : values(field)) ++result[value];
  return result;
}

double Outcome::sum(const std::string& field) const {
  double total = 0;
  for (const std::string& value : values(field)) total += value == "?" ? 0 : std::stod(value);
  return total;
}

Strings Outcome::codes() const {
  Strings result;
  for (const Finding& finding : findings) {
    result.push_back(finding.code + (finding.feature ? "@" + std::to_string(*finding.feature) : ""));
  }
  std::ranges::sort(result);
  return result;
}

Outcome translate(const InputSpec& spec, const Input& input, const std::string& toml) {
  Findings findings;
  Log log;
  Records records = read_records(spec, input, settings_of(toml), findings, log);
  return {spec, std::move(records), findings.sorted(), findings.crs(spec.name), log.infos, log.warnings};
}

Outcome translate(const InputSpec& spec, VectorLayer layer, const std::string& toml) {
  return translate(spec, input_of(std::move(layer)), toml);
}

std::string refusal(const InputSpec& spec, const Input& input, const std::string& toml) {
  return error_of([&] { translate(spec, input, toml); });
}

std::string refusal(const InputSpec& spec, VectorLayer layer, const std::string& toml) {
  return refusal(spec, input_of(std::move(layer)), toml);
}

}  // namespace railrisk::fields_test
