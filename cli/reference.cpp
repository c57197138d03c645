#include "reference.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "help.h"
#include "railrisk/base/finding_codes.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/runner/findings_table.h"
#include "railrisk/jobs/runner/run_job.h"
#include "railrisk/jobs/runner/run_table.h"

namespace railrisk {

namespace {

constexpr std::string_view introduction = R"(# Reference

Every job, input field, output field, finding and setting. `scripts/update-reference` writes this page from the
declarations in the code; do not edit it.

Each job is a command of `railrisk` and a Processing algorithm of QGIS. `railrisk JOB --help` lists its
flags. Input fields are matched in any letter case. A speed may end in `_mph` or `_kmh`, and a distance in
`_m` or `_ft`. `--field INPUT.NAME=COLUMN` takes a field from a column of another name; in a table of points,
`longitude` and `latitude`, or `x` and `y`, name the coordinate columns.

A repeatable input may be given once for each file. `INPUT` in a flag stands for all its files, and `INPUT:2` for
the second alone.

)";

template <class Enum>
std::string name_of(Enum value, const std::vector<std::string>& names) {
  return names.at(static_cast<std::size_t>(value));
}

std::string code(std::string_view text) { return fmt::format("`{}`", text); }

std::string codes(std::vector<std::string> names) {
  for (std::string& name : names) name = code(name);
  return join(names, ", ");
}

std::string row(const std::vector<std::string>& cells) {
  std::string line = "|";
  for (std::string cell : cells) {
    std::ranges::replace(cell, '\n', ' ');
    line += fmt::format(" {} |", fmt::join(split(cell, '|'), "\\|"));
  }
  return line + '\n';
}

std::string heading_row(const std::vector<std::string>& cells) {
  return row(cells) + row(std::vector<std::string>(cells.size(), "---"));
}

std::string range(double min, double max) {
  if (std::isfinite(min) && std::isfinite(max)) return fmt::format(", {} to {}", min, max);
  if (std::isfinite(min)) return fmt::format(", from {}", min);
  return std::isfinite(max) ? fmt::format(", up to {}", max) : "";
}

std::string allowed_values(const FieldSpec& field) {
  if (field.type == FieldType::Choice) return codes(field.choices);
  const bool numeric = field.type == FieldType::Number || field.type == FieldType::Whole;
  return name_of(field.type, {"text", "number", "whole number", "yes or no", "choice", "date"}) +
         (numeric ? range(field.min, field.max) : "");
}

std::string allowed_values(const SettingSpec& spec) {
  const std::string noun = spec.whole ? "whole number" : "number";
  const std::string limits = range(spec.min, spec.max) + (spec.zero_turns_off ? ", or 0 for off" : "");
  const SettingValue& value = spec.default_value;
  if (std::holds_alternative<bool>(value)) return "`true`, `false`";
  if (std::holds_alternative<double>(value)) return noun + limits;
  if (std::holds_alternative<std::string>(value)) return spec.choices.empty() ? "text" : codes(spec.choices);
  if (std::holds_alternative<std::vector<std::string>>(value)) {
    return "list of " + (spec.choices.empty() ? "texts" : codes(spec.choices));
  }
  return fmt::format("list of {}{}{}s{}", spec.count > 0 ? fmt::format("{} ", spec.count) : "",
                     spec.ascending ? "rising " : "", noun, limits);
}

std::string if_missing(const FieldSpec& field) {
  if (field.required) return "required";
  if (field.default_settings.empty()) return field.fallback;
  return (field.fallback.empty() ? "" : field.fallback + "; ") + codes(field.default_settings);
}

std::string field_table(const InputSpec& input) {
  std::string text = heading_row({"Field", "Values", "Meaning", "If missing"});
  for (const FieldSpec& field : input.fields) {
    text += row({code(field.name), allowed_values(field), field.help, if_missing(field)});
  }
  return text;
}

std::string column_table(const LayerSpec& layer) {
  std::string text = heading_row({"Field", "Type", "Label in QGIS", "Meaning"});
  for (const ColumnSpec& column : layer.columns) {
    const std::string type = name_of(
        column.type, {"whole number", "number", "yes or no", "text", "date", "date and time", "bytes"});
    text += row({code(column.name), type, column.label, column.help});
  }
  return text;
}

/// Jobs share inputs and layers. Each table of fields is printed once, and is pointed to after that.
class SharedTables {
 public:
  std::string once(const std::string& table, const std::string& place) {
    const auto [entry, is_new] = places_.emplace(table, place);
    return is_new ? table + '\n' : fmt::format("The fields are those of {}.\n\n", entry->second);
  }

 private:
  std::map<std::string, std::string> places_;
};

std::string job_link(const Job& job) { return fmt::format("[`{0}`](#{0})", job.name); }

std::string input_section(const Job& job, const InputSpec& input, SharedTables& tables) {
  const std::string kind = name_of(input.kind, {"lines", "points or a table", "polygons", "a table",
                                                "a raster", "a class raster or polygons", "a file"});
  std::string text = fmt::format("### Input `--{}`\n\n{}: {}, {}{}. {}\n\n", input.name, input.title, kind,
                                 input.required ? "required" : "optional",
                                 input.repeatable ? ", repeatable" : "", input.help);
  if (input.fields.empty()) return text;
  return text + tables.once(field_table(input), fmt::format("`--{}` in {}", input.name, job_link(job)));
}

std::string layer_heading(const LayerSpec& layer) {
  return fmt::format("### Layer `{}`\n\n{}. {}\n\n", layer.name,
                     name_of(layer.shape, {"A table", "Points", "Lines", "Polygons"}), layer.help);
}

std::string job_section(const Job& job, SharedTables& tables) {
  std::string text = fmt::format("## {}\n\n{}\n\n    {}\n\n", job.name, job.help, synopsis(job));
  for (const Option& option : job.options) {
    text += fmt::format("`--{}` sets `{}`.\n\n", option.name, option.setting);
  }
  for (const InputSpec& input : job.inputs) text += input_section(job, input, tables);
  for (const LayerSpec& layer : job.outputs) {
    text += layer_heading(layer) +
            tables.once(column_table(layer), fmt::format("`{}` in {}", layer.name, job_link(job)));
  }
  return text;
}

std::string findings_section() {
  std::string text =
      "## Findings\n\nThe values of `code` in the layer `findings`. Each finding's `message` gives the "
      "details.\n\n" +
      heading_row({"Code", "Meaning", "What to do"});
  for (const FindingCode& each : finding_codes())
    text += row({code(each.code), each.meaning, each.what_to_do});
  return text + '\n';
}

std::string settings_section() {
  std::string text =
      "## Settings\n\nOne file (`--settings FILE.toml`) serves all jobs, and `--set KEY=VALUE` changes one "
      "value.\n`railrisk settings` prints such a file.\n\n" +
      heading_row({"Key", "Default", "Values", "Meaning"});
  const Settings settings = default_settings();
  for (const SettingSpec& spec : settings.specs()) {
    text += row({code(spec.key), code(settings.written(spec.key)), allowed_values(spec), spec.help});
  }
  return text;
}

}  // namespace

std::string reference_markdown() {
  std::string text = std::string(introduction) + heading_row({"Section", "Subject"});
  for (const Job& job : all_jobs()) text += row({job_link(job), job.title});
  text += row(
      {"[Layers of every job](#layers-of-every-job)", "Problems in the input, and the record of the run"});
  text += row({"[Findings](#findings)", "Every kind of problem, and what to do about it"});
  text += row({"[Settings](#settings)", "Every setting and its default"}) + '\n';
  SharedTables tables;
  for (const Job& job : all_jobs()) text += job_section(job, tables);
  text += "## Layers of every job\n\n";
  for (const LayerSpec& layer : {findings_layer(), run_layer()}) {
    text += layer_heading(layer) + column_table(layer) + '\n';
  }
  return text + findings_section() + settings_section();
}

}  // namespace railrisk
