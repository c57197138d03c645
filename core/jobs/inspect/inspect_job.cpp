// The job `inspect`: shows how tracks or crossings would be read, and ends with a preset for them.
// Guarantees: it reads with the same steps as `assess`. It describes a file on which a run would stop, too.
// Does not handle: what depends on two inputs, such as crossings that lie on no track.

#include "railrisk/base/layout.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/jobs/common/tracks/track_set.h"
#include "railrisk/jobs/inspect/inspection.h"
#include "railrisk/jobs/runner/run_job.h"

namespace railrisk {

namespace {

struct ColumnRow {
  std::string input;
  std::string file;
  InspectedColumn column;
  std::string fields;
  std::string suggested;
};

Layout<ColumnRow> columns_layout() {
  using Row = const ColumnRow&;
  return Layout<ColumnRow>("columns", Shape::None, "Each column of the input, and what becomes of it.")
      .add("input", "Input", "`tracks` or `crossings`.", &ColumnRow::input)
      .add("file", "File", "The file or layer.", &ColumnRow::file)
      .add("column_name", "Column", "As the file spells it.", [](Row row) { return row.column.name; })
      .add("used", "Used", "It gives a field or a position, or decides which rows are kept.",
           [](Row row) { return row.column.used; })
      .add("fields", "Fields", "The fields that take their values from it.", &ColumnRow::fields)
      .add("looks_like", "Looks like", "The field that an unused column could be.", &ColumnRow::suggested)
      .add("share_filled", "Share filled", "The share of the kept rows that have a value, from 0 to 1.",
           [](Row row) { return row.column.share_filled; })
      .add("sample_values", "Sample values", "Its most common values.",
           [](Row row) { return row.column.samples; });
}

void add_column_rows(const Inspection& inspection, std::vector<ColumnRow>& rows) {
  for (const InspectedFile& file : inspection.files) {
    for (const InspectedColumn& column : file.columns) {
      std::vector<std::string> fields;
      for (const FieldMatch& match : file.survey.plan.fields) {
        if (std::ranges::count(match.columns(), column.name) > 0) fields.push_back(match.field.name);
      }
      rows.push_back(
          {inspection.input, file.label, column, join(fields, ", "), looks_like(file, column.name)});
    }
  }
}

Results run_inspect(JobContext& context) {
  const Job& job = find_job("inspect");
  context.feedback().phase("Inspecting", 0, 0.6);
  std::vector<Inspection> inspections;
  for (const InputSpec& spec : job.inputs) {
    if (context.has(spec.name)) inspections.push_back(inspect_input(job, spec.name, context));
  }
  if (inspections.empty()) throw UsageError("The job inspect needs --tracks or --crossings.");

  Results results;
  std::vector<ColumnRow> rows;
  for (const Inspection& inspection : inspections) {
    results.printout += describe_inspection(inspection);
    add_column_rows(inspection, rows);
    const TrialRead& trial = inspection.whole();
    context.findings().set_crs(inspection.input, trial.crs);
    for (const Finding& finding : trial.findings) context.findings().add(finding);
    if (!trial.error.empty())
      context.findings().add({inspection.input, "run_would_stop", Action::Noted, trial.error});
  }
  results.printout += presets_for(inspections);
  results.tables.push_back(columns_layout().bind(std::move(rows)));
  return results;
}

}  // namespace

Job inspect_job() {
  std::vector<SettingSpec> settings = track_settings();
  std::ranges::move(crossing_settings(), std::back_inserter(settings));
  return {
      .name = "inspect",
      .title = "Inspect tracks or crossings",
      .help =
          "Shows how a file would be read, before any run. It lists the layers, the coordinate system and "
          "extent, the preset, each field's column, the unused columns, and the rows that would be left "
          "out. It ends with a preset to paste into the settings.",
      .inputs = {tracks_input(false), crossings_input(false)},
      .settings = std::move(settings),
      .outputs = {columns_layout().spec()},
      .run = run_inspect,
      .output_optional = true};
}

}  // namespace railrisk
