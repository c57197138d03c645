// Writes the preset with which an inspection ends.

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"
#include "railrisk/io/fields/suggest/name_terms.h"
#include "railrisk/io/fields/suggest/suggestion_text.h"
#include "railrisk/jobs/inspect/inspection.h"

namespace railrisk {

namespace {

/// The columns chosen with --field, so that the preset replaces those flags too.
std::vector<Suggestion> chosen_columns(const FieldPlan& plan) {
  std::vector<FieldMatch> matches = plan.fields;
  if (plan.coordinates) matches.insert(matches.end(), {plan.coordinates->x, plan.coordinates->y});
  std::vector<Suggestion> chosen;
  for (const FieldMatch& match : matches) {
    if (match.origin != FieldMatch::Origin::Chosen || match.columns().empty()) continue;
    chosen.push_back(
        {.field = match.field.name, .column = match.columns().front(), .rule = match.rules.front()});
  }
  return chosen;
}

/// Jobs go by how the name of a preset begins, and a built-in name would replace that preset.
std::string preset_name(const std::string& input, const std::string& label, std::set<std::string>& taken) {
  constexpr std::size_t longest = 40;
  const std::string file = std::filesystem::path(label.substr(0, label.rfind(" ("))).filename().string();
  const std::string words = join(plain_words(file.substr(0, file.find('.'))), "_").substr(0, longest);
  std::string name = "my_" + (words.empty() ? input : words);
  if (taken.contains(name)) name += '_' + input;
  const std::string stem = name;
  for (int number = 2; !taken.insert(name).second; ++number) name = fmt::format("{}_{}", stem, number);
  return name;
}

/// By the columns that it reads, or else by the file's first few.
std::string recognise_line(const InspectedFile& file, const std::vector<Suggestion>& rules) {
  constexpr std::size_t enough = 4;
  std::vector<std::string> columns;
  const auto add = [&columns](const std::string& column) {
    if (std::ranges::count(columns, toml_quoted(column)) == 0) columns.push_back(toml_quoted(column));
  };
  for (const Suggestion& rule : rules) add(rule.column);
  for (const InspectedColumn& column : file.columns) {
    if (columns.size() < enough) add(column.name);
  }
  return fmt::format("recognise = [{}]\n", join(columns, ", "));
}

}  // namespace

std::string presets_for(const std::vector<Inspection>& inspections) {
  std::string text =
      "# Check this preset, paste it at the end of a settings file, and give that file with --settings.\n";
  std::set<std::string> names;
  std::set<std::string> printed;
  for (const Inspection& inspection : inspections) {
    for (const InspectedFile& file : inspection.files) {
      std::vector<Suggestion> rules = chosen_columns(file.survey.plan);
      rules.insert(rules.end(), file.survey.suggestions.begin(), file.survey.suggestions.end());
      const std::string lines =
          rules.empty() ? "# There is nothing to add. To map a column, write: fields.NAME = \"COLUMN\"\n"
                        : preset_lines(rules);
      if (!file.users_preset.empty()) {
        // Only one preset of the user's is used, so a second would push the first aside.
        text += fmt::format("# Your preset '{}' fits this file. It lacks this:\n", file.users_preset);
        for (const std::string_view line : split(trim(lines), '\n'))
          text += fmt::format("{}{}\n", line.starts_with('#') ? "" : "#   ", line);
        continue;
      }
      const std::string body =
          fmt::format("input = {}\n{}{}", toml_quoted(inspection.input), recognise_line(file, rules), lines);
      if (printed.insert(body).second)
        text += fmt::format("\n[presets.{}]\n{}", preset_name(inspection.input, file.label, names), body);
    }
  }
  return text;
}

}  // namespace railrisk
