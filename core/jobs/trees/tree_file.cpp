#include "railrisk/jobs/trees/tree_file.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/models/trees/human_error.h"

namespace railrisk {

namespace {

constexpr int newest_tree_format = 1;

/// A value of the file with its key. Each accessor throws an Error that names the line.
class TreeEntry {
 public:
  TreeEntry(const std::string& file, std::string key, const toml::node& node)
      : file_(&file), key_(std::move(key)), node_(&node) {}

  const std::string& key() const { return key_; }
  std::string place() const { return fmt::format("{}, line {}", *file_, node_->source().begin.line); }
  [[noreturn]] void refuse(std::string_view message) const {
    throw Error(fmt::format("{}: {}", place(), message));
  }

  double number() const {
    const std::optional<double> value = node_->is_number() ? node_->value<double>() : std::nullopt;
    if (!value || !std::isfinite(*value)) expected("a number, with a decimal point and no quotes");
    return *value;
  }

  double number_within(double min, double max) const {
    const double value = number();
    if (value < min || value > max)
      refuse(fmt::format("'{}' is {}, which is outside {} to {}.", key_, value, min, max));
    return value;
  }

  std::size_t count() const {
    const double value = number();
    if (value < 1 || value > 1e9 || value != std::floor(value)) expected("a whole number from 1");
    return static_cast<std::size_t>(value);
  }

  std::string text() const {
    if (!node_->is_string()) expected("text in quotes");
    return node_->as_string()->get();
  }

  std::string answer() const {
    if (node_->is_boolean()) return node_->as_boolean()->get() ? "yes" : "no";
    if (!node_->is_string()) expected("true, false or an answer in quotes");
    return text();
  }

  std::vector<TreeEntry> list() const {
    if (!node_->is_array()) expected("a list in [ ]");
    std::vector<TreeEntry> items;
    for (const toml::node& item : *node_->as_array()) items.emplace_back(*file_, key_, item);
    return items;
  }

  std::vector<std::string> texts() const {
    std::vector<std::string> all;
    for (const TreeEntry& item : list()) all.push_back(item.text());
    return all;
  }

  /// In the order of the file.
  std::vector<TreeEntry> members() const {
    if (!node_->is_table()) expected("a table");
    std::vector<TreeEntry> all;
    for (const auto& [name, node] : *node_->as_table())
      all.emplace_back(*file_, std::string(name.str()), node);
    std::ranges::sort(all, [](const TreeEntry& a, const TreeEntry& b) {
      return a.node_->source().begin < b.node_->source().begin;
    });
    return all;
  }

  std::vector<std::pair<std::string, double>> named_numbers() const {
    std::vector<std::pair<std::string, double>> all;
    for (const TreeEntry& member : members()) all.emplace_back(member.key(), member.number());
    return all;
  }

  std::optional<TreeEntry> find(const std::string& name) const {
    if (!node_->is_table()) expected("a table");
    const toml::node* found = node_->as_table()->get(name);
    return found != nullptr ? std::optional(TreeEntry(*file_, name, *found)) : std::nullopt;
  }

  TreeEntry need(const std::string& name) const {
    if (auto found = find(name)) return *found;
    refuse(fmt::format("'{}' needs '{}'.", key_, name));
  }

  TreeEntry one_of(const std::vector<std::string>& names) const {
    std::vector<TreeEntry> found;
    for (const std::string& name : names) {
      if (auto entry = find(name)) found.push_back(*entry);
    }
    if (found.size() != 1) refuse(fmt::format("'{}' needs exactly one of: {}.", key_, join(names, ", ")));
    return found.front();
  }

  /// A misspelt key must not pass for a missing one.
  void allow_only(const std::vector<std::string>& names) const {
    for (const TreeEntry& member : members()) {
      if (std::ranges::count(names, member.key()) > 0) continue;
      member.refuse(
          fmt::format("'{}' is not a key of {}.{}", member.key(), key_, suggestion(member.key(), names)));
    }
  }

 private:
  [[noreturn]] void expected(std::string_view what) const {
    refuse(fmt::format("'{}' takes {}.", key_, what));
  }

  const std::string* file_;
  std::string key_;
  const toml::node* node_;
};

template <class Part>
Part read_part(const TreeEntry& entry, std::vector<std::string> own_keys) {
  own_keys.insert(own_keys.end(), {"label", "source", "assumption"});
  entry.allow_only(own_keys);
  Part part;
  part.name = part.label = entry.key();
  part.place = entry.place();
  if (const auto label = entry.find("label")) part.label = label->text();
  if (const auto source = entry.find("source")) part.source = source->text();
  if (const auto assumption = entry.find("assumption")) part.assumption = assumption->text();
  return part;
}

double read_teseo(const TreeEntry& entry) {
  const std::vector<TreeEntry> given = entry.list();
  std::array<double, 5> factors{};
  if (given.size() != factors.size()) entry.refuse("'teseo' takes the five factors K1 to K5.");
  for (std::size_t i = 0; i < factors.size(); ++i) factors.at(i) = given[i].number_within(0, 100);
  return teseo_probability(factors);
}

double read_heart(const TreeEntry& entry) {
  entry.allow_only({"nominal", "conditions"});
  std::vector<HeartCondition> conditions;
  if (const auto given = entry.find("conditions")) {
    for (const TreeEntry& condition : given->list()) {
      condition.allow_only({"effect", "proportion", "label"});
      conditions.push_back(
          {condition.need("effect").number_within(1, 100), condition.need("proportion").number_within(0, 1)});
    }
  }
  return heart_probability(entry.need("nominal").number_within(0, 1), conditions);
}

BasicEvent read_event(const TreeEntry& entry) {
  const std::vector<std::string> ways{"probability", "per_year", "supplied", "teseo", "heart"};
  auto event = read_part<BasicEvent>(entry, ways);
  const TreeEntry value = entry.one_of(ways);
  event.place = value.place();
  if (value.key() == "per_year") event.kind = BasicEvent::Kind::PerYear;
  if (value.key() == "supplied") event.kind = BasicEvent::Kind::Supplied;
  if (value.key() == "teseo") {
    event.value = read_teseo(value);
  } else {
    event.value = value.key() == "heart" ? read_heart(value) : value.number();
  }
  return event;
}

TreeGate read_gate(const TreeEntry& entry) {
  auto gate = read_part<TreeGate>(entry, {"or", "and", "of", "at_least"});
  const TreeEntry inputs = entry.one_of({"or", "and", "of"});
  gate.place = inputs.place();
  gate.inputs = inputs.texts();
  if (inputs.key() == "of") {
    gate.needed = entry.need("at_least").count();
  } else if (const auto stray = entry.find("at_least")) {
    stray->refuse(fmt::format("'at_least' goes with 'of', not with '{}'.", inputs.key()));
  } else if (inputs.key() == "and") {
    gate.needed = gate.inputs.size();
  }
  return gate;
}

TreeChoice read_choice(const TreeEntry& entry) {
  auto choice = read_part<TreeChoice>(entry, {"answers"});
  const TreeEntry answers = entry.need("answers");
  choice.place = answers.place();
  choice.answers = answers.named_numbers();
  return choice;
}

TreeScenario read_scenario(const TreeEntry& entry) {
  auto scenario = read_part<TreeScenario>(entry, {"path", "tags"});
  for (const TreeEntry& step : entry.need("path").members())
    scenario.path.emplace_back(step.key(), step.answer());
  if (const auto tags = entry.find("tags")) scenario.tags = tags->texts();
  return scenario;
}

TreeCase read_case(const TreeEntry& entry) {
  auto variant = read_part<TreeCase>(entry, {"certain", "impossible", "factors"});
  if (const auto certain = entry.find("certain")) variant.certain = certain->texts();
  if (const auto impossible = entry.find("impossible")) variant.impossible = impossible->texts();
  if (const auto factors = entry.find("factors")) variant.factors = factors->named_numbers();
  return variant;
}

template <class Part>
std::vector<Part> read_parts(const TreeEntry& parent, const std::string& key,
                             Part (*read)(const TreeEntry&)) {
  std::vector<Part> parts;
  if (const auto table = parent.find(key)) {
    for (const TreeEntry& member : table->members()) parts.push_back(read(member));
  }
  return parts;
}

EventTree read_event_tree(const TreeEntry& entry) {
  auto tree = read_part<EventTree>(entry, {"initiator", "questions", "scenarios"});
  tree.initiator = entry.need("initiator").text();
  tree.questions = entry.need("questions").texts();
  tree.scenarios = read_parts(entry, "scenarios", read_scenario);
  return tree;
}

void check_tree_format(const TreeEntry& root) {
  const auto version = root.find("format_version");
  if (!version) root.refuse("a file of trees begins with format_version = 1.");
  if (version->count() > newest_tree_format) {
    version->refuse(fmt::format(
        "these trees have format version {}, and this RailRisk reads up to {}. Use a newer RailRisk.",
        version->count(), newest_tree_format));
  }
}

}  // namespace

TreeModel parse_tree_file(const std::string& file, std::string_view text) {
  toml::table table;
  try {
    table = toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw Error(fmt::format("{}, line {}: this is not valid TOML. {}", file, error.source().begin.line,
                            error.description()));
  }
  const TreeEntry root(file, "a file of trees", table);
  check_tree_format(root);
  root.allow_only(
      {"format_version", "title", "demands_per_year", "events", "gates", "choices", "event_trees", "cases"});
  TreeModel model{.file = file};
  if (const auto title = root.find("title")) model.title = title->text();
  if (const auto demands = root.find("demands_per_year"))
    model.demands_per_year = demands->number_within(0, 1e15);
  model.events = read_parts(root, "events", read_event);
  model.gates = read_parts(root, "gates", read_gate);
  model.choices = read_parts(root, "choices", read_choice);
  model.event_trees = read_parts(root, "event_trees", read_event_tree);
  model.cases = read_parts(root, "cases", read_case);
  check_tree_model(model);
  return model;
}

}  // namespace railrisk
