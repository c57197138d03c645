// Decides which presets translate an input.
#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/io/fields/own_names.h"
#include "railrisk/io/fields/preset.h"
#include "railrisk/io/fields/preset_values.h"

namespace railrisk {

namespace {

/// The user's presets, the last file's first, then those built in. Of two with one name the first counts.
std::vector<Preset> all_presets(const Settings& settings) {
  std::vector<Preset> all;
  const auto add = [&all](const std::vector<Preset>& presets) {
    for (const Preset& preset : presets) {
      if (std::ranges::count(all, preset.name, &Preset::name) == 0) all.push_back(preset);
    }
  };
  for (auto file = settings.files().rbegin(); file != settings.files().rend(); ++file)
    add(parse_presets(*file));
  add(built_in_presets());
  return all;
}

/// A preset that does not say how to recognise it needs a column for each field and allow-list.
std::vector<std::vector<std::string>> needed_columns(const Preset& preset) {
  if (!preset.recognise.empty()) return preset.recognise;
  std::vector<std::vector<std::string>> needed;
  for (const KeepRule& keep : preset.keep) needed.push_back({keep.condition.column});
  for (const auto& [field, rules] : preset.fields) {
    std::vector<std::string> any;
    for (const Rule& rule : rules) any.insert(any.end(), rule.columns.begin(), rule.columns.end());
    if (!any.empty()) needed.push_back(any);
  }
  return needed;
}

std::vector<std::string> columns_named(const Preset& preset) {
  std::vector<std::string> named;
  for (const auto& entry : preset.columns)
    named.insert(named.end(), entry.second.begin(), entry.second.end());
  for (const auto& entry : preset.fields) {
    for (const Rule& rule : entry.second) {
      named.insert(named.end(), rule.columns.begin(), rule.columns.end());
      named.insert(named.end(), rule.plus.begin(), rule.plus.end());
    }
  }
  return named;
}

std::optional<std::string> missing_column(const Preset& preset, const ColumnNames& names) {
  const auto found = [&](const std::string& column) { return preset.find(column, names).has_value(); };
  for (const auto& any : needed_columns(preset)) {
    if (!any.empty() && std::ranges::none_of(any, found)) return any.front();
  }
  return std::nullopt;
}

/// The entries of `input.presets` read "tracks=narn", "tracks=none", "narn" or "none".
std::optional<std::vector<Preset>> forced_presets(const std::string& input, const std::vector<Preset>& all,
                                                  const Settings& settings) {
  std::optional<std::vector<Preset>> forced;
  for (const std::string& entry : settings.texts("input.presets")) {
    const std::vector<std::string_view> parts = split(entry, '=');
    const std::string name = lower(trim(parts.back()));
    const std::string target = parts.size() > 1 ? lower(trim(parts.front())) : "";
    const auto preset = std::ranges::find(all, name, &Preset::name);
    const bool none = name == "none";
    if (!none && preset == all.end()) {
      std::vector<std::string> known{"none"};
      for (const Preset& other : all) known.push_back(other.name);
      throw UsageError(
          fmt::format("input.presets: there is no preset '{}'.{}", name, suggestion(name, known)));
    }
    if (!none && !target.empty() && !preset->serves(target)) {
      throw UsageError(
          fmt::format("input.presets: '{}' is for {}, not for {}.", name, preset->input, target));
    }
    if (none ? !target.empty() && target != input
             : !preset->serves(input) || (!target.empty() && target != input))
      continue;
    if (!forced) forced.emplace();
    if (!none) forced->push_back(*preset);
  }
  return forced;
}

}  // namespace

std::optional<std::string> Preset::find(const std::string& column, const ColumnNames& names) const {
  const auto spellings = columns.find(column);
  const std::span<const std::string> wanted =
      spellings == columns.end() ? std::span(&column, 1) : std::span(spellings->second);
  std::optional<std::string> found = names.find_first(wanted);
  // A publisher's names are often alike when cut, so the built-in presets list those that are safe.
  if (found || user_place.empty()) return found;
  for (std::size_t i = 0; !found && i < wanted.size(); ++i) found = find_cut_name(lower(wanted[i]), names);
  if (!found) return found;
  const auto is_rival = [&](const std::string& other) {
    return std::ranges::count(wanted, other) == 0 && find_cut_name(lower(other), names) == found;
  };
  return std::ranges::any_of(columns_named(*this), is_rival) ? std::nullopt : found;
}

bool Preset::serves(const std::string& name) const {
  return input == name || std::ranges::count(also_for, name) > 0;
}

PresetChoice choose_presets(const std::string& input, const ColumnNames& names, const Settings& settings,
                            const SourceTable* table) {
  const std::vector<Preset> all = all_presets(settings);
  const auto completed = [&](PresetChoice chosen) {
    for (Preset& preset : chosen.presets) {
      if (table != nullptr) find_columns_by_values(preset, names, *table);
    }
    return chosen;
  };
  if (auto forced = forced_presets(input, all, settings)) return completed({std::move(*forced)});

  PresetChoice choice;
  const Preset* users = nullptr;
  const Preset* built_in = nullptr;
  for (const Preset& preset : all) {
    if (!preset.serves(input)) continue;
    const bool is_users = !preset.user_place.empty();
    const Preset*& best = is_users ? users : built_in;
    const std::optional<std::string> missing = missing_column(preset, names);
    if (missing && (table == nullptr || !fits_by_values(preset, names, *table))) {
      if (!is_users) continue;
      choice.warnings.push_back(fmt::format("the preset '{}' ({}) is not used: there is no column '{}'.{}",
                                            preset.name, preset.user_place, *missing,
                                            suggestion(*missing, names.all())));
    } else if (!best || needed_columns(preset).size() > needed_columns(*best).size()) {
      best = &preset;
    }
  }
  if (users) {
    choice.warnings.clear();
    choice.presets.push_back(*users);
  }
  if (built_in) choice.presets.push_back(*built_in);
  return completed(std::move(choice));
}

}  // namespace railrisk
