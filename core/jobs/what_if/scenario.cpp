#include "railrisk/jobs/what_if/scenario.h"

#include <fmt/format.h>

#include <cmath>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"
#include "railrisk/io/source/text_file.h"

namespace railrisk {

namespace {

constexpr int scenario_format = 1;

template <class Inputs>
void read_change(const TomlEntry& entry, const Changeable<Inputs>& field, Inputs& change) {
  const FieldSpec& spec = field.spec;
  const std::optional<TomlEntry> given = entry.find(spec.name);
  const auto set_number = [&](double number) { field.value.set(change, value_from_number(spec, number)); };
  if (const auto other = field.other_unit ? entry.find(field.other_unit->key) : std::nullopt) {
    if (given) entry.refuse(fmt::format("give {} or {}, not both.", spec.name, other->key()));
    const double scale = field.other_unit->in_first;
    return set_number(other->number_within(spec.min / scale, spec.max / scale) * scale);
  }
  if (!given) return;
  switch (spec.type) {
    case FieldType::Flag:
      return field.value.set(change, given->flag());
    case FieldType::Choice:
      return field.value.set(change, given->choice(spec.choices));
    case FieldType::Whole:
      return set_number(static_cast<double>(given->whole_within(spec.min, spec.max)));
    case FieldType::Number:
      return set_number(given->number_within(spec.min, spec.max));
    default:
      return field.value.set(change, std::string_view(given->text()));
  }
}

/// `keys` are the others that the entry may have.
template <class Inputs>
Inputs read_changes(const TomlEntry& entry, const std::vector<Changeable<Inputs>>& fields,
                    std::vector<std::string> keys) {
  for (const Changeable<Inputs>& field : fields) {
    keys.push_back(field.spec.name);
    if (field.other_unit) keys.push_back(field.other_unit->key);
  }
  entry.allow_only(keys);
  Inputs change;
  for (const Changeable<Inputs>& field : fields) read_change(entry, field, change);
  return change;
}

TrackEdit track_edit(const TomlEntry& entry) {
  constexpr double longest_m = 1e8;
  TrackEdit edit{
      .change = read_changes(entry, changeable_track_fields(), {"id", "feature", "from_m", "to_m"}),
      .place = entry.place()};
  edit.id = entry.need("id").scalar();
  if (const auto feature = entry.find("feature")) edit.feature = feature->whole_within(-9e15, 9e15);
  if (const auto from = entry.find("from_m")) edit.from_m = from->number_within(0, longest_m);
  if (const auto to = entry.find("to_m")) edit.to_m = to->number_within(0, longest_m);
  if (edit.to_m && edit.from_m.value_or(0) >= *edit.to_m) entry.refuse("to_m must be more than from_m.");
  if (edit.change == TrackChange{}) entry.refuse("this entry changes nothing.");
  return edit;
}

CrossingEdit crossing_edit(const TomlEntry& entry) {
  CrossingEdit edit{.change = {read_changes(entry, changeable_crossing_fields(), {"id", "upgrade"})},
                    .place = entry.place()};
  edit.id = entry.need("id").scalar();
  if (const auto upgrade = entry.find("upgrade"))
    edit.change.upgrade = static_cast<Upgrade>(upgrade->choice(upgrade_words()));
  if (edit.change == CrossingChange{}) entry.refuse("this entry changes nothing.");
  return edit;
}

std::vector<TomlEntry> entries_of(const TomlEntry& root, const std::string& key) {
  const std::optional<TomlEntry> entries = root.find(key);
  if (!entries) return {};
  if (!entries->is_list()) entries->refuse(fmt::format("begin each entry with [[{}]].", key));
  return entries->list();
}

template <class Value>
void add_line(std::vector<std::string>& lines, std::string_view key, const std::optional<Value>& value) {
  if (value) lines.push_back(fmt::format("{} = {}", key, *value));
}

/// A speed is written in the unit in which it is a whole number, if there is one.
std::string line_of(const FieldSpec& spec, const std::optional<OtherUnit>& other, const FieldValue& value) {
  if (const auto* speed = std::get_if<Speed>(&value)) {
    const bool metric = other && std::abs(speed->kmh() - std::round(speed->kmh())) < 1e-6;
    return fmt::format("{} = {:.12g}", metric ? other->key : spec.name, metric ? speed->kmh() : speed->mph());
  }
  if (const auto* number = std::get_if<double>(&value))
    return fmt::format("{} = {:.12g}", spec.name, *number);
  const std::string text = to_text(stored_cell(spec, value));
  if (spec.type == FieldType::Flag) return fmt::format("{} = {}", spec.name, text != "0");
  return fmt::format("{} = {}", spec.name, spec.type == FieldType::Whole ? text : toml_quoted(text));
}

template <class Inputs>
std::vector<std::string> lines_of(const Inputs& change, const std::vector<Changeable<Inputs>>& fields) {
  std::vector<std::string> lines;
  for (const Changeable<Inputs>& field : fields) {
    if (const FieldValue value = field.value.get(change); is_known(value))
      lines.push_back(line_of(field.spec, field.other_unit, value));
  }
  return lines;
}

std::vector<std::string> lines_of(const TrackChange& change) {
  return lines_of(change, changeable_track_fields());
}

std::vector<std::string> lines_of(const CrossingChange& change) {
  std::vector<std::string> lines = lines_of(change.inputs, changeable_crossing_fields());
  if (change.upgrade)
    lines.push_back("upgrade = " + toml_quoted(upgrade_words()[static_cast<std::size_t>(*change.upgrade)]));
  return lines;
}

}  // namespace

Scenario parse_scenario(const std::string& text, const std::string& name) {
  const TomlEntry root = TomlEntry::parse(name, "a scenario", text);
  // Before the keys: a newer file's unknown keys are not the user's mistake.
  if (const auto version = root.find("format_version"); version && version->count() > scenario_format)
    throw Error(fmt::format("{} was written by a newer RailRisk. This one reads format_version {}.", name,
                            scenario_format));
  root.allow_only({"format_version", "tracks", "crossings"});
  Scenario scenario;
  for (const TomlEntry& entry : entries_of(root, "tracks")) scenario.tracks.push_back(track_edit(entry));
  for (const TomlEntry& entry : entries_of(root, "crossings"))
    scenario.crossings.push_back(crossing_edit(entry));
  if (scenario.tracks.empty() && scenario.crossings.empty())
    throw Error(fmt::format("{} has no [[tracks]] or [[crossings]] entry.", name));
  return scenario;
}

Scenario read_scenario(const std::string& path) { return parse_scenario(read_text_file(path), path); }

std::string scenario_text(const Scenario& scenario) {
  std::string text = fmt::format("format_version = {}\n", scenario_format);
  for (const TrackEdit& edit : scenario.tracks) {
    std::vector<std::string> where{"id = " + toml_quoted(edit.id)};
    add_line(where, "feature", edit.feature);
    add_line(where, "from_m", edit.from_m);
    add_line(where, "to_m", edit.to_m);
    text += fmt::format("\n[[tracks]]\n{}\n{}\n", join(where, "\n"), join(lines_of(edit.change), "\n"));
  }
  for (const CrossingEdit& edit : scenario.crossings)
    text += fmt::format("\n[[crossings]]\nid = {}\n{}\n", toml_quoted(edit.id),
                        join(lines_of(edit.change), "\n"));
  return text;
}

std::string describe_change(const TrackChange& change) { return join(lines_of(change), ", "); }

std::string describe_change(const CrossingChange& change) { return join(lines_of(change), ", "); }

}  // namespace railrisk
