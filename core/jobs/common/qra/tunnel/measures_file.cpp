// Reads the file of tunnel measures.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_model_input.h"

namespace railrisk {

namespace {

constexpr std::size_t newest_measures_format = 1;

double reduction_of(const TomlEntry& measure, const std::map<std::string, double>& effects) {
  const TomlEntry entry = measure.one_of({"effect", "reduction"});
  if (entry.key() == "reduction") return entry.number_within(0, 1);
  const auto found = effects.find(entry.text());
  if (found == effects.end())
    entry.refuse(fmt::format("the effect '{}' is not in the table effects.", entry.text()));
  return found->second;
}

MeasureTarget target_of(const TomlEntry& entry) {
  const std::vector<std::string> words(measure_target_words.begin(), measure_target_words.end());
  const auto found = std::ranges::find(words, entry.text());
  if (found == words.end())
    entry.refuse(fmt::format("severity takes {}, not '{}'.", join(words, ", "), entry.text()));
  return static_cast<MeasureTarget>(found - words.begin());
}

std::string label_of(const TomlEntry& entry) {
  const std::optional<TomlEntry> label = entry.find("label");
  return label ? label->text() : entry.key();
}

TunnelMeasure measure_of(const TomlEntry& entry, const std::map<std::string, double>& effects) {
  entry.allow_only({"label", "effect", "reduction", "frequency", "severity"});
  TunnelMeasure measure{.name = entry.key(),
                        .label = label_of(entry),
                        .place = entry.place(),
                        .reduction = reduction_of(entry, effects)};
  if (const auto causes = entry.find("frequency")) measure.causes = causes->texts();
  if (const auto targets = entry.find("severity")) {
    for (const TomlEntry& target : targets->list()) measure.targets.push_back(target_of(target));
  }
  if (measure.causes.empty() && measure.targets.empty())
    entry.refuse(fmt::format("'{}' lowers nothing. Give it frequency or severity.", entry.key()));
  return measure;
}

InterventionGroup group_of(const TomlEntry& entry, const std::vector<TunnelMeasure>& measures) {
  entry.allow_only({"label", "measures"});
  InterventionGroup group{entry.key(), label_of(entry), entry.need("measures").texts()};
  for (const std::string& name : group.measures) {
    if (!find_part(measures, name))
      entry.refuse(fmt::format("the group {} has '{}', which is no measure of this file.", group.name, name));
  }
  return group;
}

std::vector<TomlEntry> members_of(const TomlEntry& root, const std::string& name) {
  const std::optional<TomlEntry> table = root.find(name);
  return table ? table->members() : std::vector<TomlEntry>();
}

}  // namespace

TunnelMeasures parse_tunnel_measures(const std::string& file, std::string_view text) {
  const TomlEntry root = TomlEntry::parse(file, "a file of tunnel measures", text);
  if (const TomlEntry version = root.need("format_version"); version.count() > newest_measures_format) {
    version.refuse(fmt::format(
        "these measures have format version {}, and this RailRisk reads up to {}. Use a newer RailRisk.",
        version.count(), newest_measures_format));
  }
  root.allow_only({"format_version", "effects", "measures", "groups"});
  std::map<std::string, double> effects;
  for (const TomlEntry& effect : members_of(root, "effects"))
    effects[effect.key()] = effect.number_within(0, 1);

  std::set<std::string> names;
  const auto check_name = [&](const TomlEntry& entry) {
    if (entry.key().empty() || entry.key().find_first_of(" ,;") != std::string::npos)
      entry.refuse(
          fmt::format("the name '{}' cannot stand in a list. Write it without spaces, commas and semicolons.",
                      entry.key()));
    if (!names.insert(lower(entry.key())).second)
      entry.refuse(fmt::format("the name '{}' is used twice.", entry.key()));
  };
  TunnelMeasures all;
  for (const TomlEntry& entry : members_of(root, "measures")) {
    check_name(entry);
    all.measures.push_back(measure_of(entry, effects));
  }
  for (const TomlEntry& entry : members_of(root, "groups")) {
    check_name(entry);
    all.groups.push_back(group_of(entry, all.measures));
  }
  return all;
}

}  // namespace railrisk
