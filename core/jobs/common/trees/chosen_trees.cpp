#include "railrisk/jobs/common/trees/chosen_trees.h"

#include <fmt/format.h>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

std::vector<std::string> shipped_tree_names() {
  constexpr std::string_view ending = "_trees.toml";
  std::vector<std::string> names;
  for (const EmbeddedFile& file : shipped_data_files()) {
    if (file.name.ends_with(ending))
      names.emplace_back(file.name.substr(0, file.name.size() - ending.size()));
  }
  return names;
}

const TreeCase& case_named(const TreeModel& model, const std::string& name) {
  if (const auto found = find_part(model.cases, name)) return model.cases[*found];
  std::vector<std::string> names;
  names.reserve(model.cases.size());
  for (const TreeCase& variant : model.cases) names.push_back(variant.name);
  throw Error(fmt::format("{}: there is no case '{}'. Its cases are: {}.", model.file, name,
                          names.empty() ? "none" : join(names, ", ")));
}

}  // namespace

void add_tree_choice(Job& job) {
  job.inputs.push_back({.name = "trees",
                        .kind = InputKind::File,
                        .title = "Fault and event trees",
                        .help = "A TOML file of trees. Without it, shipped trees are used."});
  job.options.push_back({.name = "shipped", .setting = "trees.shipped"});
  job.options.push_back({.name = "case", .setting = "trees.case"});
  job.settings.push_back(
      {.key = "trees.shipped",
       .default_value = std::string("crossing"),
       .help = "The shipped trees that the jobs trees and export-trees take when no file is given.",
       .choices = shipped_tree_names()});
  job.settings.push_back(
      {.key = "trees.case",
       .default_value = std::string(),
       .help = "The case that the jobs trees and export-trees apply to the events, such as class_5."});
}

ChosenTrees choose_trees(const JobContext& context) {
  const Settings& settings = context.settings();
  ChosenTrees chosen{load_trees(context, "trees", settings.text("trees.shipped"))};
  const TreeModel& model = chosen.trees.analysis.model();
  chosen.p = event_probabilities(model);
  if (const std::string& name = settings.text("trees.case"); !name.empty())
    apply_case(model, case_named(model, name), chosen.p);
  return chosen;
}

}  // namespace railrisk
