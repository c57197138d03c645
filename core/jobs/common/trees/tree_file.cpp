#include "railrisk/jobs/common/trees/tree_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"
#include "railrisk/models/trees/human_error.h"

namespace railrisk {

namespace {

constexpr int newest_tree_format = 1;

template <class Part>
Part read_part(const TomlEntry& entry, std::vector<std::string> own_keys) {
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

double read_teseo(const TomlEntry& entry) {
  const std::vector<TomlEntry> given = entry.list();
  std::array<double, 5> factors{};
  if (given.size() != factors.size()) entry.refuse("'teseo' takes the five factors K1 to K5.");
  for (std::size_t i = 0; i < factors.size(); ++i) factors.at(i) = given[i].number_within(0, 100);
  return teseo_probability(factors);
}

double read_heart(const TomlEntry& entry) {
  entry.allow_only({"nominal", "conditions"});
  std::vector<HeartCondition> conditions;
  if (const auto given = entry.find("conditions")) {
    for (const TomlEntry& condition : given->list()) {
      condition.allow_only({"effect", "proportion", "label"});
      conditions.push_back(
          {condition.need("effect").number_within(1, 100), condition.need("proportion").number_within(0, 1)});
    }
  }
  return heart_probability(entry.need("nominal").number_within(0, 1), conditions);
}

BasicEvent read_event(const TomlEntry& entry) {
  const std::vector<std::string> ways{"probability", "per_year", "supplied", "teseo", "heart"};
  auto event = read_part<BasicEvent>(entry, ways);
  const TomlEntry value = entry.one_of(ways);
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

TreeGate read_gate(const TomlEntry& entry) {
  auto gate = read_part<TreeGate>(entry, {"or", "and", "of", "at_least"});
  const TomlEntry inputs = entry.one_of({"or", "and", "of"});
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

TreeChoice read_choice(const TomlEntry& entry) {
  auto choice = read_part<TreeChoice>(entry, {"answers"});
  const TomlEntry answers = entry.need("answers");
  choice.place = answers.place();
  choice.answers = answers.named_numbers();
  return choice;
}

TreeScenario read_scenario(const TomlEntry& entry) {
  auto scenario = read_part<TreeScenario>(entry, {"path", "tags"});
  for (const TomlEntry& step : entry.need("path").members())
    scenario.path.emplace_back(step.key(), step.answer());
  if (const auto tags = entry.find("tags")) scenario.tags = tags->texts();
  return scenario;
}

TreeCase read_case(const TomlEntry& entry) {
  auto variant = read_part<TreeCase>(entry, {"certain", "impossible", "factors"});
  if (const auto certain = entry.find("certain")) variant.certain = certain->texts();
  if (const auto impossible = entry.find("impossible")) variant.impossible = impossible->texts();
  if (const auto factors = entry.find("factors")) variant.factors = factors->named_numbers();
  return variant;
}

template <class Part>
std::vector<Part> read_parts(const TomlEntry& parent, const std::string& key,
                             Part (*read)(const TomlEntry&)) {
  std::vector<Part> parts;
  if (const auto table = parent.find(key)) {
    for (const TomlEntry& member : table->members()) parts.push_back(read(member));
  }
  return parts;
}

EventTree read_event_tree(const TomlEntry& entry) {
  auto tree = read_part<EventTree>(entry, {"initiator", "questions", "scenarios"});
  tree.initiator = entry.need("initiator").text();
  tree.questions = entry.need("questions").texts();
  tree.scenarios = read_parts(entry, "scenarios", read_scenario);
  return tree;
}

void check_tree_format(const TomlEntry& root) {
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
  const TomlEntry root = TomlEntry::parse(file, "a file of trees", text);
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
