// Puts an inspection into words.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/finding_codes.h"
#include "railrisk/base/text.h"
#include "railrisk/io/fields/crs_check.h"
#include "railrisk/jobs/inspect/inspection.h"

namespace railrisk {

namespace {

using TextRow = std::vector<std::string>;

/// The first row is the heading. A cell that is too long pushes the rest of its row aside.
std::string aligned(const std::vector<TextRow>& rows) {
  constexpr std::size_t widest = 32;
  std::vector<std::size_t> widths(rows.front().size());
  for (const TextRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::clamp(row[i].size(), widths[i], widest);
  }
  std::string text;
  for (const TextRow& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("  {:<{}}", row[i], widths[i]);
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

/// Only all is 100 %, and only none is 0 %.
std::string percent_filled(double share) {
  const double percent =
      share > 0 && share < 1 ? std::clamp(std::round(100 * share), 1.0, 99.0) : 100 * share;
  return fmt::format("{:3.0f} %", percent);
}

std::string place_in_words(const TrialRead& trial) {
  if (!trial.crs.known() || !trial.extent)
    return trial.error.empty() ? "CRS and extent: none, as no row has a position\n" : "";
  const CheckedCrs crs = check_crs(trial.crs.definition, "The CRS");
  const std::string code =
      crs.crs.definition.starts_with("EPSG:") ? fmt::format(" ({})", crs.crs.definition) : "";
  const auto& [low, high] = *trial.extent;
  return fmt::format("CRS: {0}{1}\nExtent: {2} {4:.{8}f} to {5:.{8}f}, {3} {6:.{8}f} to {7:.{8}f}\n",
                     crs.name, code, crs.geographic ? "longitude" : "x", crs.geographic ? "latitude" : "y",
                     low.x, high.x, low.y, high.y, crs.geographic ? 4 : 0);
}

std::string source_of_field(const FieldMatch& match) {
  const Rule& first = match.rules.front();
  std::vector<std::string> columns = match.columns();
  if (columns.empty() && match.rules.size() == 1)
    return fmt::format("always '{}'", first.constant.value_or(""));
  if (columns.empty()) {
    for (const Condition& condition : first.when) columns.push_back(condition.column);
  }
  const bool converted = first.unit && first.unit != unit_of_name(match.field.name);
  return join(columns, ", ") + (converted ? fmt::format(" ({})", first.unit->name) : "");
}

std::string fields_in_words(const InspectedFile& file) {
  const FieldPlan& plan = file.survey.plan;
  std::vector<TextRow> rows{{"field", "filled", "column"}};
  const auto add = [&](const FieldMatch& match) {
    const auto share = file.trial.share_filled.find(match.field.name);
    const auto& suggestions = file.survey.suggestions;
    const auto suggested = std::ranges::find(suggestions, match.field.name, &Suggestion::field);
    rows.push_back(
        {match.field.name, share == file.trial.share_filled.end() ? "" : percent_filled(share->second),
         (match.rules.empty() ? "-" : source_of_field(match)) +
             (suggested == suggestions.end() ? "" : fmt::format(" (perhaps {})", suggested->column))});
  };
  std::ranges::for_each(plan.fields, add);
  if (plan.coordinates) {
    add(plan.coordinates->x);
    add(plan.coordinates->y);
  }
  return "\nFields (a default stands in where there is no value)\n" + aligned(rows);
}

std::string unused_in_words(const InspectedFile& file) {
  std::vector<TextRow> rows{{"column", "filled", "looks like", "values"}};
  for (const InspectedColumn& column : file.columns) {
    if (!column.used)
      rows.push_back(
          {column.name, percent_filled(column.share_filled), looks_like(file, column.name), column.samples});
  }
  return rows.size() == 1 ? "\nUnused columns: none\n" : "\nUnused columns\n" + aligned(rows);
}

/// Each kind once, with its number and its first few different messages.
std::string findings_in_words(const std::vector<Finding>& findings, bool left_out) {
  constexpr std::size_t most_examples = 3;
  std::map<std::string, std::vector<const Finding*>> by_code;
  for (const Finding& finding : findings) {
    // The table of unused columns and the preset say it better.
    if ((finding.action == Action::LeftOut) == left_out && !finding.code.starts_with("unused_"))
      by_code[finding.code].push_back(&finding);
  }
  std::string text;
  for (const auto& [code, all] : by_code) {
    const FindingCode* declared = find_finding_code(code);
    text += fmt::format("  {} {}: {}\n", all.size(), code, declared ? declared->meaning : "");
    std::vector<std::string> shown;
    for (const Finding* finding : all) {
      if (shown.size() == most_examples || std::ranges::count(shown, finding->message) > 0) continue;
      shown.push_back(finding->message);
      text +=
          fmt::format("      {}{}\n", finding->feature ? fmt::format("Feature {}: ", *finding->feature) : "",
                      finding->message);
    }
  }
  return text;
}

std::string section(std::string_view title, const std::string& lines) {
  return lines.empty() ? fmt::format("\n{}: none\n", title) : fmt::format("\n{}\n{}", title, lines);
}

std::string error_in_words(const TrialRead& trial) {
  return trial.error.empty() ? "" : fmt::format("\nA run would stop: {}\n", trial.error);
}

std::string file_in_words(const std::string& input, const InspectedFile& file) {
  const FieldPlan& plan = file.survey.plan;
  std::string text = fmt::format("{}: {}\n", input, file.label);
  if (!file.layers.empty()) text += fmt::format("Layers: {}\n", file.layers);
  text += fmt::format(
      "Rows: {}{}\n", file.rows,
      file.trial.error.empty() ? fmt::format(", which give {} {}", file.trial.rows_used, input) : "");
  text += place_in_words(file.trial);
  text += fmt::format("Preset: {}{}\n", plan.preset.empty() ? "none" : plan.preset,
                      plan.preset_title.empty() ? "" : fmt::format(" ({})", plan.preset_title));
  text += fields_in_words(file) + unused_in_words(file);

  std::string left_out;
  for (const auto& [reason, count] : file.survey.passed_over)
    left_out += fmt::format("  {} passed over: {}\n", count, reason);
  left_out += findings_in_words(file.trial.findings, true);
  if (file.trial.error.empty() || !left_out.empty()) text += section("Rows that would be left out", left_out);
  std::string problems = findings_in_words(file.trial.findings, false);
  for (const std::string& warning : file.trial.warnings) problems += fmt::format("  {}\n", warning);
  if (!problems.empty()) text += section("Other problems", problems);
  return text + error_in_words(file.trial) + '\n';
}

}  // namespace

std::string looks_like(const InspectedFile& file, const std::string& column) {
  std::vector<std::string> fields;
  for (const Suggestion& suggestion : file.survey.suggestions) {
    if (suggestion.column == column)
      fields.push_back(suggestion.is_status() ? "a status" : suggestion.field_with_unit());
  }
  return join(fields, ", ");
}

std::string describe_inspection(const Inspection& inspection) {
  std::string text;
  for (const InspectedFile& file : inspection.files) text += file_in_words(inspection.input, file);
  if (!inspection.together) return text;
  const TrialRead& all = *inspection.together;
  text += fmt::format("{}: all {} files together\n", inspection.input, inspection.files.size());
  if (!all.error.empty()) return text + error_in_words(all) + '\n';
  return text + fmt::format("They give {} {}\n", all.rows_used, inspection.input) +
         section("Rows that would be left out", findings_in_words(all.findings, true)) + '\n';
}

}  // namespace railrisk
