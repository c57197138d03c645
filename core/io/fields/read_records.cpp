// Translates a layer into records: match the columns, keep and place the rows, read the fields.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/io/fields/notation.h"
#include "railrisk/io/fields/placement.h"
#include "railrisk/io/fields/rail_flags.h"
#include "railrisk/io/fields/read_field.h"
#include "railrisk/io/fields/records.h"
#include "railrisk/io/fields/several_files.h"
#include "railrisk/io/fields/suggest/column_hints.h"
#include "railrisk/io/fields/suggest/suggestion_text.h"
#include "railrisk/io/fields/ways.h"
#include "railrisk/io/source/file_source.h"
#include "railrisk/io/source/osm.h"

namespace railrisk {

namespace {

Rows all_rows(const VectorLayer& layer) {
  Rows rows(layer.size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

/// "aadt = AADT", with the unit if the column's differs.
std::string describe(const FieldMatch& match) {
  std::vector<std::string> columns = match.columns();
  const Rule& first = match.rules.front();
  // Of several constants, the conditions choose.
  if (columns.empty() && match.rules.size() > 1) {
    for (const Condition& condition : first.when) columns.push_back(condition.column);
  }
  const bool converted = first.unit && first.unit != unit_of_name(match.field.name);
  return fmt::format("{} = {}{}", match.field.name,
                     columns.empty() ? fmt::format("'{}'", *first.constant) : join(columns, ", "),
                     converted ? fmt::format(" ({})", first.unit->name) : "");
}

/// A spreadsheet shows 8 % and stores 0.08.
bool looks_like_fractions(const Column& percentages) {
  double highest = 0;
  for (std::size_t row = 0; row < percentages.size() && highest < 1; ++row) {
    const Cell cell = percentages[row];
    if (const auto* value = std::get_if<double>(&cell)) highest = std::max(highest, *value);
  }
  return highest > 0 && highest < 1;
}

std::size_t count_zeros(const Column& numbers) {
  std::size_t zeros = 0;
  for (std::size_t row = 0; row < numbers.size(); ++row) zeros += numbers[row] == Cell(0.0) ? 1 : 0;
  return zeros;
}

class Translation {
 public:
  Translation(const InputSpec& spec, VectorLayer& layer, const Settings& settings, Findings& findings,
              Feedback& feedback)
      : spec_(spec),
        layer_(layer),
        settings_(settings),
        findings_(findings),
        feedback_(feedback),
        table_(layer, feedback),
        rows_(all_rows(layer)) {}

  Records run(const Input& input, const CheckedCrs& given_crs, const std::string& flag_input) {
    match_columns(input, given_crs);
    keep_rows();
    Records records{
        .input = spec_.name, .label = layer_.label, .preset = plan_.preset, .rows_read = layer_.size()};
    if (rows_.empty()) {
      warn(fmt::format("it holds no {}.", lower(spec_.title)));
    } else {
      records.crs = place(given_crs);
      require_rows();
    }
    findings_.set_crs(spec_.name, records.crs);
    auto not_kept = std::make_shared<const Ways>(Ways{records.crs, ways_not_kept(layer_, problems_)});
    read_fields(records);
    report_problems();
    report_unused_columns(flag_input);
    move_rows_into(records);
    records.files = {{.label = records.label,
                      .preset = records.preset,
                      .rows_read = records.rows_read,
                      .end = records.size(),
                      .columns_read = plan_.columns_read(),
                      .has_own_crs = layer_.crs.known(),
                      .ways_not_kept = std::move(not_kept)}};
    return records;
  }

 private:
  void warn(const std::string& message) { feedback_.warn(fmt::format("{}: {}", layer_.label, message)); }

  void assume(const char* code, const std::string& field, const std::string& message) {
    warn(message);
    findings_.add({.input = spec_.name,
                   .code = code,
                   .action = Action::Assumed,
                   .message = upper(message.substr(0, 1)) + message.substr(1),
                   .field = field});
  }

  void match_columns(const Input& input, const CheckedCrs& given_crs) {
    try {
      plan_ = plan_fields(spec_, table_.names(), settings_, input.fields,
                          given_crs.crs.known() && !given_crs.geographic, &table_);
      adopt_rules(input.rules, spec_, table_.names(), plan_);
    } catch (const UsageError&) {
      throw;
    } catch (const Error& error) {
      throw Error(fmt::format("{}: {}", layer_.label, error.what()));
    }
    if (layer_.size() == 0 && !may_be_empty()) throw Error(fmt::format("{} has no rows.", layer_.label));
    table_.unpack_tags(plan_.columns_read());
    std::vector<std::string> used;
    for (const FieldMatch& match : plan_.fields) {
      const std::string& name = match.field.name;
      if (match.rules.empty() && match.field.required) {
        throw Error(fmt::format("{0} has no column for {2}.{3} Name it with --field {1}.{2}=COLUMN.",
                                layer_.label, spec_.name, name, suggestion(name, table_.names())));
      }
      if (!match.rules.empty()) used.push_back(describe(match));
      if (!match.assumption.empty()) assume("cut_column_name", name, match.assumption);
    }
    const std::string title = plan_.preset_title.empty() ? "" : fmt::format(" ({})", plan_.preset_title);
    feedback_.info(fmt::format("{}: {}, {}. Columns used: {}.", spec_.name, layer_.label,
                               plan_.preset.empty() ? "no preset" : "preset " + plan_.preset + title,
                               used.empty() ? "none" : join(used, "; ")));
    for (const std::string& warning : plan_.warnings) warn(warning);
    for (const Caveat& caveat : plan_.caveats) assume("column_not_exported", caveat.field, caveat.text);
    const auto has_default = [](const FieldSpec& field) { return !field.default_settings.empty(); };
    if (used.empty() && std::ranges::any_of(spec_.fields, has_default)) {
      warn(
          fmt::format("no column was recognised, so the results rest on defaults. Name columns with --field "
                      "{}.NAME=COLUMN.",
                      spec_.name));
    }
  }

  void keep_rows() {
    for (const KeepRule& keep : plan_.keep) {
      const std::size_t removed = apply_allow_list(keep, table_, rows_, problems_);
      if (removed > 0 && keep.quiet) {
        feedback_.info(fmt::format("{}: {} features passed over: {}.", spec_.name, removed, keep.reason));
      }
      if (!rows_.empty() || may_be_empty()) continue;
      const std::string advice =
          plan_.may_be_empty
              ? ""
              : fmt::format(" If it does not fit this file, set input.presets to {}=none.", spec_.name);
      throw Error(fmt::format("{} has no usable rows. The preset {} leaves them out by their '{}': {}. {}{}",
                              layer_.label, plan_.preset, keep.condition.column, keep.reason,
                              describe_values(keep, table_), advice));
    }
  }

  bool may_be_empty() const { return plan_.may_be_empty && !spec_.required; }

  void require_rows() const {
    if (!rows_.empty()) return;
    throw Error(fmt::format("{}: {} No usable row is left.", place_of_row(layer_, problems_.back().row),
                            problems_.back().message));
  }

  bool coordinates_from_columns() const {
    if (!plan_.coordinates) return false;
    return plan_.coordinates->x.origin == FieldMatch::Origin::Chosen ||
           plan_.coordinates->y.origin == FieldMatch::Origin::Chosen ||
           std::ranges::all_of(layer_.geometry, &Geometry::empty);
  }

  void read_coordinates(const CoordinateMatch& match) {
    const Rows rows = all_rows(layer_);
    FieldReading x;
    FieldReading y;
    run_together({[&] { x = read_field(match.x, table_, rows, settings_, feedback_, false); },
                  [&] { y = read_field(match.y, table_, rows, settings_, feedback_, false); }});
    for (const std::size_t row : rows) {
      const Cell east = x.values[row];
      const Cell north = y.values[row];
      layer_.geometry[row] = {};
      if (is_null(east) || is_null(north)) continue;
      layer_.geometry[row].points.push_back({std::get<double>(east), std::get<double>(north)});
    }
    for (const FieldReading* axis : {&x, &y}) {
      for (const RowProblem& problem : axis->problems) {
        if (std::ranges::binary_search(rows_, problem.row)) problems_.push_back(problem);
      }
    }
    feedback_.info(
        fmt::format("{}: positions from {}; {}.", spec_.name, describe(match.x), describe(match.y)));
  }

  Crs place(const CheckedCrs& given_crs) {
    layer_.geometry.resize(layer_.size());
    Placing placing{spec_, given_crs};
    if (coordinates_from_columns()) {
      read_coordinates(*plan_.coordinates);
      placing.named_degrees = plan_.coordinates->degrees;
    }
    if (!given_crs.crs.known() && !placing.named_degrees) {
      placing.declared = check_crs(layer_.crs.definition, "The CRS of " + layer_.label);
    }
    const Placement placement = place_rows(placing, layer_, rows_, problems_);
    if (!placement.warning.empty()) feedback_.warn(placement.warning);
    if (placement.crs_assumed) {
      assume(
          "crs_assumed", "",
          fmt::format("no coordinate system is given. The numbers fit longitude and latitude, so WGS 84 is "
                      "assumed. Name it with --crs {}=EPSG:n.",
                      spec_.name));
    }
    return placement.crs;
  }

  /// Warns of faults that lie in a whole column rather than in its cells.
  void question_column(const FieldMatch& match, const FieldReading& reading) {
    if (2 * reading.problems.size() > rows_.size()) {
      warn(fmt::format(
          "most rows have no usable {}. {} A preset in the settings can translate codes and units.",
          match.field.name, reading.problems.front().message));
    }
    const ColumnHint* hint = find_column_hint(spec_.name, match.field.name);
    const bool chosen_as_it_stands = match.origin == FieldMatch::Origin::Chosen && !match.rules.empty() &&
                                     match.rules.front().unknown.empty();
    if (chosen_as_it_stands && hint != nullptr && hint->zero_is_unknown) {
      if (const std::size_t zeros = count_zeros(reading.values); 10 * zeros > rows_.size()) {
        warn(
            fmt::format("{} is 0 in {} of {} rows, and is read as no traffic. If 0 means unknown, give it "
                        "unknown = [0] in a preset.",
                        match.field.name, zeros, rows_.size()));
      }
    }
    if (match.field.name.ends_with("_percent") && looks_like_fractions(reading.values)) {
      warn(
          fmt::format("every {} is below 1, and is read as a percentage. If 0.08 means 8 %, give it "
                      "scale = 100 in a preset.",
                      match.field.name));
    }
  }

  void read_fields(Records& records) {
    std::vector<FieldReading> readings(plan_.fields.size());
    std::vector<std::function<void()>> tasks;
    for (std::size_t i = 0; i < readings.size(); ++i) {
      if (plan_.fields[i].rules.empty()) continue;
      tasks.emplace_back(
          [&, i] { readings[i] = read_field(plan_.fields[i], table_, rows_, settings_, feedback_); });
    }
    tasks.emplace_back(
        [this] { suggestions_ = suggest_columns(spec_, plan_, table_, rows_, settings_, feedback_); });
    run_together(tasks);
    for (std::size_t i = 0; i < readings.size(); ++i) {
      const FieldMatch& match = plan_.fields[i];
      question_column(match, readings[i]);
      records.fields[match.field.name] =
          match.rules.empty() ? FieldValues() : FieldValues(std::move(readings[i].values));
      std::ranges::move(readings[i].problems, std::back_inserter(problems_));
    }
  }

  /// Rows that were left out have their ids too.
  FieldValues ids_of_problems() const {
    const auto is_id = [](const FieldMatch& match) {
      return match.field.name == "id" && match.field.type == FieldType::Text;
    };
    const auto match = std::ranges::find_if(plan_.fields, is_id);
    if (match == plan_.fields.end() || problems_.empty()) return {};
    Rows rows(problems_.size());
    std::ranges::transform(problems_, rows.begin(), &RowProblem::row);
    return FieldValues(read_field(*match, table_, rows, settings_, feedback_).values);
  }

  void report_problems() {
    std::ranges::stable_sort(problems_, {}, &RowProblem::row);
    const FieldValues ids = ids_of_problems();
    for (std::size_t i = 0; i < problems_.size(); ++i) {
      RowProblem& problem = problems_[i];
      const std::int64_t feature = layer_.features[problem.row];
      findings_.add(
          {.input = spec_.name,
           .code = std::move(problem.code),
           .action = problem.action,
           .message = std::move(problem.message),
           .feature = feature,
           .feature_id = ids.text(i) ? std::string(*ids.text(i)) : std::to_string(feature),
           .field = std::move(problem.field),
           .position = problem.position ? problem.position : position_of(layer_.geometry[problem.row])});
    }
  }

  void report_unused_columns(const std::string& flag_input) {
    for (const Suggestion& suggestion : suggestions_) {
      if (!suggestion.matters) continue;
      assume(suggestion.is_status() ? "unused_status" : "unused_column", suggestion.field,
             warning_of(suggestion, spec_.name, flag_input));
    }
  }

  void move_rows_into(Records& records) {
    if (rows_.size() == layer_.size()) {
      records.features = std::move(layer_.features);
      records.geometry = std::move(layer_.geometry);
    } else {
      for (const std::size_t row : rows_) {
        records.features.push_back(layer_.features[row]);
        records.geometry.push_back(std::move(layer_.geometry[row]));
      }
      for (Column& column : layer_.columns) column = column.select(rows_);
    }
    records.source_columns = std::make_shared<const std::vector<Column>>(std::move(layer_.columns));
  }

  const InputSpec& spec_;
  VectorLayer& layer_;
  const Settings& settings_;
  Findings& findings_;
  Feedback& feedback_;
  SourceTable table_;
  FieldPlan plan_;
  Rows rows_;  ///< Those still in use.
  std::vector<RowProblem> problems_;
  std::vector<Suggestion> suggestions_;
};

}  // namespace

Records read_records(const InputSpec& spec, const Input& input, const Settings& settings, Findings& findings,
                     Feedback& feedback) {
  return input.further.empty() ? read_one_file(spec, input, spec.name, settings, findings, feedback)
                               : read_several_files(spec, input, settings, findings, feedback);
}

Records read_one_file(const InputSpec& spec, const Input& input, const std::string& flag_input,
                      const Settings& settings, Findings& findings, Feedback& feedback) {
  const CheckedCrs given_crs = check_crs(input.crs, fmt::format("--crs {}={}", spec.name, input.crs));
  VectorLayer layer = input.source ? input.source->read(spec, findings, feedback)
                                   : file_source(input)->read(spec, findings, feedback);
  if (input.source)
    check_against_osm_file(layer, input.path, {spec.name, layer.label, "", findings, feedback});
  split_at_rail_flags(layer);
  return Translation(spec, layer, settings, findings, feedback).run(input, given_crs, flag_input);
}

}  // namespace railrisk
