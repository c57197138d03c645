#include "railrisk/jobs/what_if/scenario.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"
#include "railrisk/io/source/text_file.h"

namespace railrisk {

namespace {

constexpr int scenario_format = 1;

/// One `[[tracks]]` or `[[crossings]]` table.
class Entry {
 public:
  Entry(const toml::table& table, const std::string& file, const std::vector<std::string>& keys)
      : table_(table), file_(file) {
    for (const auto& [key, node] : table) {
      if (std::ranges::count(keys, key.str()) == 0)
        refuse(node, fmt::format("there is no key '{}'.{}", key.str(), suggestion(key.str(), keys)));
    }
  }

  std::string place() const { return fmt::format("{}, line {}", file_, table_.source().begin.line); }

  [[noreturn]] void refuse(const toml::node& node, const std::string& cause) const {
    throw Error(fmt::format("{}, line {}: {}", file_, node.source().begin.line, cause));
  }
  void require(bool holds, const std::string& cause) const {
    if (!holds) refuse(table_, cause);
  }

  std::string id() const {
    if (const auto* text = table_.get_as<std::string>("id")) return text->get();
    const auto* number = table_.get_as<std::int64_t>("id");
    if (!number) refuse(table_, "give the id, as in id = \"M1\".");
    return std::to_string(number->get());
  }

  std::optional<double> number(const std::string& key, double min, double max) const {
    const toml::node* node = table_.get(key);
    if (!node) return std::nullopt;
    const std::optional<double> value = node->is_number() ? node->value<double>() : std::nullopt;
    if (!value || !(*value >= min && *value <= max))
      refuse(*node, fmt::format("{} must be a number from {:g} to {:g}.", key, min, max));
    return value;
  }

  std::optional<std::int64_t> whole(const std::string& key, double min, double max) const {
    const std::optional<double> value = number(key, min, max);
    if (value && *value != std::floor(*value)) refuse(*table_.get(key), key + " must be a whole number.");
    return value ? std::optional(static_cast<std::int64_t>(*value)) : std::nullopt;
  }

  /// In the first unit, of which the other is `scale` times.
  std::optional<double> in_either_unit(const std::string& key, const std::string& other, double scale,
                                       double min, double max) const {
    require(!table_.contains(key) || !table_.contains(other),
            fmt::format("give {} or {}, not both.", key, other));
    const std::optional<double> value = number(other, min / scale, max / scale);
    return value ? *value * scale : number(key, min, max);
  }

  std::optional<Speed> speed(const std::string& stem) const {
    const auto mph = in_either_unit(stem + "_mph", stem + "_kmh", Speed::from_kmh(1).mph(), 1, 400);
    return mph ? std::optional(Speed::from_mph(*mph)) : std::nullopt;
  }

  std::optional<bool> flag(const std::string& key) const {
    const toml::node* node = table_.get(key);
    if (node && !node->is_boolean()) refuse(*node, key + " must be true or false, without quotes.");
    return node ? node->value<bool>() : std::nullopt;
  }

  std::optional<Upgrade> upgrade() const {
    const toml::node* node = table_.get("upgrade");
    if (!node) return std::nullopt;
    const auto found = std::ranges::find(upgrade_words(), lower(trim(node->value_or(std::string()))));
    if (found == upgrade_words().end())
      refuse(*node, fmt::format("upgrade must be one of {}.", join(upgrade_words(), ", ")));
    return static_cast<Upgrade>(found - upgrade_words().begin());
  }

 private:
  const toml::table& table_;
  const std::string& file_;
};

TrackEdit track_edit(const toml::table& table, const std::string& file) {
  const Entry entry(table, file,
                    {"id", "feature", "from_m", "to_m", "speed_mph", "speed_kmh", "spacing_m", "spacing_ft",
                     "track_class", "barrier", "guard_rail", "parapet", "idw"});
  constexpr double longest_m = 1e8;
  TrackEdit edit{
      .id = entry.id(),
      .feature = entry.whole("feature", -9e15, 9e15),
      .from_m = entry.number("from_m", 0, longest_m),
      .to_m = entry.number("to_m", 0, longest_m),
      .change = {.speed = entry.speed("speed"),
                 .spacing_m = entry.in_either_unit("spacing_m", "spacing_ft", metres_per_foot, 2.5, 200),
                 .track_class = entry.whole("track_class", 1, 9),
                 .barrier = entry.flag("barrier"),
                 .guard_rail = entry.flag("guard_rail"),
                 .parapet = entry.flag("parapet"),
                 .idw = entry.flag("idw")},
      .place = entry.place()};
  entry.require(!edit.to_m || edit.from_m.value_or(0) < *edit.to_m, "to_m must be more than from_m.");
  entry.require(edit.change != TrackChange{}, "this entry changes nothing.");
  return edit;
}

CrossingEdit crossing_edit(const toml::table& table, const std::string& file) {
  const Entry entry(table, file, {"id", "upgrade", "max_speed_mph", "max_speed_kmh"});
  CrossingEdit edit{entry.id(), {entry.speed("max_speed"), entry.upgrade()}, entry.place()};
  entry.require(edit.change != CrossingChange{}, "this entry changes nothing.");
  return edit;
}

template <class Edit>
std::vector<Edit> edits_in(const toml::table& root, const std::string& key, const std::string& file,
                           Edit (*read)(const toml::table&, const std::string&)) {
  const toml::node* node = root.get(key);
  if (!node) return {};
  if (!node->is_array_of_tables())
    throw Error(
        fmt::format("{}, line {}: begin each entry with [[{}]].", file, node->source().begin.line, key));
  std::vector<Edit> edits;
  for (const toml::node& table : *node->as_array()) edits.push_back(read(*table.as_table(), file));
  return edits;
}

template <class Value>
void add_line(std::vector<std::string>& lines, std::string_view key, const std::optional<Value>& value) {
  if (value) lines.push_back(fmt::format("{} = {}", key, *value));
}

/// In the unit in which it is a whole number, if there is one.
void add_speed(std::vector<std::string>& lines, std::string_view stem, std::optional<Speed> speed) {
  if (!speed) return;
  const bool metric = std::abs(speed->kmh() - std::round(speed->kmh())) < 1e-6;
  lines.push_back(
      fmt::format("{}_{} = {:.12g}", stem, metric ? "kmh" : "mph", metric ? speed->kmh() : speed->mph()));
}

std::vector<std::string> lines_of(const TrackChange& change) {
  std::vector<std::string> lines;
  add_speed(lines, "speed", change.speed);
  if (change.spacing_m) lines.push_back(fmt::format("spacing_m = {:.12g}", *change.spacing_m));
  add_line(lines, "track_class", change.track_class);
  add_line(lines, "barrier", change.barrier);
  add_line(lines, "guard_rail", change.guard_rail);
  add_line(lines, "parapet", change.parapet);
  add_line(lines, "idw", change.idw);
  return lines;
}

std::vector<std::string> lines_of(const CrossingChange& change) {
  std::vector<std::string> lines;
  add_speed(lines, "max_speed", change.max_speed);
  if (change.upgrade)
    lines.push_back(
        fmt::format("upgrade = \"{}\"", upgrade_words()[static_cast<std::size_t>(*change.upgrade)]));
  return lines;
}

std::string id_line(const std::string& id) {
  std::ostringstream out;
  out << "id = " << toml::toml_formatter(toml::value(id), toml::format_flags::allow_unicode_strings);
  return out.str();
}

template <class Value>
std::optional<Value> latest(const std::optional<Value>& earlier, const std::optional<Value>& later) {
  return later ? later : earlier;
}

}  // namespace

TrackChange TrackChange::then(const TrackChange& later) const {
  return {latest(speed, later.speed),
          latest(spacing_m, later.spacing_m),
          latest(track_class, later.track_class),
          latest(barrier, later.barrier),
          latest(guard_rail, later.guard_rail),
          latest(parapet, later.parapet),
          latest(idw, later.idw)};
}

CrossingChange CrossingChange::then(const CrossingChange& later) const {
  return {latest(max_speed, later.max_speed), latest(upgrade, later.upgrade)};
}

const std::vector<std::string>& upgrade_words() {
  static const std::vector<std::string> words{"lights", "gates", "four_quadrant_gates", "channelization",
                                              "median_curb"};
  return words;
}

Scenario parse_scenario(const std::string& text, const std::string& name) {
  const toml::table root = parse_toml(name, text);
  // Before the keys: a newer file's unknown keys are not the user's mistake.
  if (root["format_version"].value_or(0.0) > scenario_format)
    throw Error(fmt::format("{} was written by a newer RailRisk. This one reads format_version {}.", name,
                            scenario_format));
  Entry(root, name, {"format_version", "tracks", "crossings"}).whole("format_version", 1, scenario_format);
  Scenario scenario{edits_in(root, "tracks", name, track_edit),
                    edits_in(root, "crossings", name, crossing_edit)};
  if (scenario.tracks.empty() && scenario.crossings.empty())
    throw Error(fmt::format("{} has no [[tracks]] or [[crossings]] entry.", name));
  return scenario;
}

Scenario read_scenario(const std::string& path) { return parse_scenario(read_text_file(path), path); }

std::string scenario_text(const Scenario& scenario) {
  std::string text = fmt::format("format_version = {}\n", scenario_format);
  for (const TrackEdit& edit : scenario.tracks) {
    std::vector<std::string> where{id_line(edit.id)};
    add_line(where, "feature", edit.feature);
    add_line(where, "from_m", edit.from_m);
    add_line(where, "to_m", edit.to_m);
    text += fmt::format("\n[[tracks]]\n{}\n{}\n", join(where, "\n"), join(lines_of(edit.change), "\n"));
  }
  for (const CrossingEdit& edit : scenario.crossings)
    text += fmt::format("\n[[crossings]]\n{}\n{}\n", id_line(edit.id), join(lines_of(edit.change), "\n"));
  return text;
}

std::string describe_change(const TrackChange& change) { return join(lines_of(change), ", "); }

std::string describe_change(const CrossingChange& change) { return join(lines_of(change), ", "); }

}  // namespace railrisk
