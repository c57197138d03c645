#include "railrisk/io/fields/suggest/suggestion_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"
#include "railrisk/io/fields/suggest/value_counts.h"

namespace railrisk {

namespace {

constexpr std::size_t values_shown = 4;

std::string unit_in_words(const Unit& unit) { return unit.name == "kmh" ? "km/h" : std::string(unit.name); }

/// In quotes if a shell would need them.
std::string field_flag(const std::string& input, const std::string& field, const std::string& column) {
  const std::string value = fmt::format("{}.{}={}", input, field, column);
  const bool plain = column.find_first_of(" \t()[]{}<>&|;*?#$!'\"`\\") == std::string::npos;
  return fmt::format(R"(--field {0}{1}{0})", plain ? "" : "\"", value);
}

bool needs_preset(const Suggestion& suggestion) {
  const Rule& rule = suggestion.rule;
  return suggestion.field.empty() || !rule.values.empty() || !rule.unknown.empty() || rule.scale != 1 ||
         !suggestion.unknown_codes.empty();
}

std::string quoted_list(const std::vector<std::string>& texts) {
  std::vector<std::string> quoted(texts.size());
  std::ranges::transform(texts, quoted.begin(), toml_quoted);
  return join(quoted, ", ");
}

std::string rule_text(const Suggestion& suggestion) {
  const Rule& rule = suggestion.rule;
  std::vector<std::string> keys;
  if (!rule.unknown.empty()) keys.push_back(fmt::format("unknown = [{}]", join(rule.unknown, ", ")));
  if (rule.scale != 1) keys.push_back(fmt::format("scale = {}", rule.scale));
  std::vector<std::string> codes;
  codes.reserve(rule.values.size() + suggestion.unknown_codes.size());
  for (const auto& [code, meaning] : rule.values)
    codes.push_back(fmt::format("{} = {}", toml_quoted(code), toml_quoted(meaning)));
  for (const std::string& code : suggestion.unknown_codes)
    codes.push_back(toml_quoted(code) + R"( = "unknown")");
  if (!codes.empty()) keys.push_back(fmt::format("values = {{ {} }}", join(codes, ", ")));
  if (rule.other) keys.push_back("other = " + toml_quoted(*rule.other));
  const std::string column = toml_quoted(suggestion.column);
  return keys.empty() ? column : fmt::format("{{ column = {}, {} }}", column, join(keys, ", "));
}

std::string allow_list_text(const Suggestion& status) {
  std::vector<std::string> kept = status.values_in_service;
  kept.emplace_back();
  return fmt::format(R"({{ column = {}, values = [{}], reason = "not in service" }})",
                     toml_quoted(status.column), quoted_list(kept));
}

}  // namespace

std::vector<std::string> doubts_of(const Suggestion& suggestion) {
  const Rule& rule = suggestion.rule;
  std::vector<std::string> doubts;
  if (suggestion.is_status()) {
    doubts.push_back(fmt::format("{} not in service, by the value {}.",
                                 suggestion.rows_out_of_service == 1
                                     ? "1 row seems"
                                     : fmt::format("{} rows seem", suggestion.rows_out_of_service),
                                 list_values(suggestion.values_out_of_service, values_shown)));
    return doubts;
  }
  if (suggestion.unit_is_a_guess)
    doubts.push_back(fmt::format("Check the unit: {} is a guess.", unit_in_words(*rule.unit)));
  if (!rule.unknown.empty())
    doubts.push_back(fmt::format("{} seems to mean unknown.", join(rule.unknown, " or ")));
  if (rule.scale != 1)
    doubts.push_back(fmt::format("Its numbers need to be divided by {:.0f}.", 1 / rule.scale));
  if (!rule.values.empty()) doubts.emplace_back("Its values need translating.");
  if (!suggestion.unknown_codes.empty())
    doubts.push_back(
        fmt::format("The meaning of {} is not known.", list_values(suggestion.unknown_codes, values_shown)));
  if (suggestion.route_total) doubts.emplace_back("It seems to be the total of all tracks of a line.");
  if (!suggestion.other_columns.empty())
    doubts.push_back(fmt::format("{} could be it too.", list_values(suggestion.other_columns, values_shown)));
  return doubts;
}

std::string warning_of(const Suggestion& suggestion, const std::string& input,
                       const std::string& flag_input) {
  std::vector<std::string> sentences{
      fmt::format("the column '{}' is not used, but looks like {}.", suggestion.column,
                  suggestion.is_status() ? "a status" : name_without_unit(suggestion.field))};
  std::ranges::move(doubts_of(suggestion), std::back_inserter(sentences));
  const std::string inspect = fmt::format("'railrisk inspect --{} FILE' prints", input);
  if (suggestion.field.empty()) {
    sentences.push_back(fmt::format("They are assessed, unless a preset leaves them out: {} one.", inspect));
    return join(sentences, " ");
  }
  std::string flags = field_flag(flag_input, suggestion.field_with_unit(), suggestion.column);
  for (const std::string& twin : names_of_field(suggestion.field)) {
    if (suggestion.unit_is_a_guess && twin != suggestion.field_with_unit())
      flags += fmt::format(" (in {}: {})", unit_in_words(*unit_of_name(twin)),
                           field_flag(flag_input, twin, suggestion.column));
  }
  if (suggestion.route_total) flags += " --set tracks.traffic_is_route_total=true";
  sentences.push_back(
      needs_preset(suggestion)
          ? fmt::format("Map it with the preset that {}, or read it as it stands with {}", inspect, flags)
          : "Map it with " + flags);
  return join(sentences, " ");
}

std::string preset_lines(const std::vector<Suggestion>& suggestions) {
  std::string text;
  std::vector<std::string> allow_lists;
  bool has_status = false;
  for (const Suggestion& suggestion : suggestions) {
    const std::vector<std::string> doubts = doubts_of(suggestion);
    if (suggestion.is_status()) {
      // A field has one line, so a second status becomes an allow-list.
      if (suggestion.field.empty() || has_status) {
        allow_lists.push_back(fmt::format("  # {}\n  {},\n", join(doubts, " "), allow_list_text(suggestion)));
        continue;
      }
      has_status = true;
    }
    if (!doubts.empty()) text += fmt::format("# {}\n", join(doubts, " "));
    text += fmt::format("{}fields.{} = {}\n", suggestion.usable ? "" : "# ", suggestion.field_with_unit(),
                        rule_text(suggestion));
  }
  if (std::ranges::any_of(suggestions, &Suggestion::route_total))
    text +=
        "# Remove this line if the traffic is that of one track.\nfields.traffic_is_route_total = { value = "
        "\"yes\" }\n";
  if (!allow_lists.empty()) text += fmt::format("keep = [\n{}]\n", join(allow_lists, ""));
  return text;
}

void adopt_rules(const std::vector<std::string>& rules, const InputSpec& spec,
                 const std::vector<std::string>& columns, FieldPlan& plan) {
  const auto require = [&columns](const std::string& column) {
    if (std::ranges::count(columns, column) == 0)
      throw Error(fmt::format("there is no column '{}', for which a suggestion was accepted.", column));
  };
  for (const std::string& lines : rules) {
    const std::string text = fmt::format("[presets.accepted]\ninput = {}\n{}", toml_quoted(spec.name), lines);
    const Preset preset = parse_presets({"Accepted suggestions", text}).at(0);
    for (const KeepRule& keep : preset.keep) {
      require(keep.condition.column);
      plan.keep.push_back(keep);
    }
    for (FieldMatch& match : plan.fields) {
      for (const std::string& name : names_of_field(match.field.name)) {
        if (match.origin == FieldMatch::Origin::Chosen || !preset.fields.contains(name)) continue;
        match = {match.field, FieldMatch::Origin::Chosen, preset.fields.at(name)};
        for (Rule& rule : match.rules) {
          std::ranges::for_each(rule.columns, require);
          if (!rule.unit) rule.unit = unit_of_name(name);
        }
      }
    }
  }
}

}  // namespace railrisk
