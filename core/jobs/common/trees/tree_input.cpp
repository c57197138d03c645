#include "railrisk/jobs/common/trees/tree_input.h"

#include <fmt/format.h>

#include "railrisk/base/text.h"
#include "railrisk/io/source/text_file.h"
#include "railrisk/jobs/common/trees/tree_file.h"

namespace railrisk {

std::string_view shipped_data(std::string_view file) {
  std::vector<std::string> names;
  for (const EmbeddedFile& each : shipped_data_files()) {
    if (each.name == file) return each.text;
    names.emplace_back(each.name);
  }
  throw UsageError(fmt::format("RailRisk ships no file '{}'. It ships: {}.", file, join(names, ", ")));
}

InputSpec trees_input(std::string name, std::string_view shipped) {
  return {.name = std::move(name),
          .kind = InputKind::File,
          .title = "Fault and event trees",
          .help = fmt::format("Your edited copy of the {0} trees. 'railrisk export-trees --shipped {0} -o "
                              "trees.toml' makes a copy.",
                              shipped)};
}

LoadedTrees load_trees(const JobContext& context, const std::string& input, std::string_view shipped) {
  const bool own = context.has(input);
  const std::string file = own ? context.input(input).path : fmt::format("{}_trees.toml", shipped);
  std::string text = own ? read_text_file(file) : std::string(shipped_data(file));
  TreeAnalysis analysis(parse_tree_file(file, text), context.feedback());
  return {std::move(analysis), std::move(text), !own};
}

void describe_trees(const LoadedTrees& trees, const std::string& prefix, Results& results) {
  const TreeModel& model = trees.analysis.model();
  results.notes.emplace_back(prefix + ".trees", trees.shipped ? model.file + ", as shipped" : model.file);
  results.notes.emplace_back(prefix + ".trees_text", trees.text);
  const auto add = [&](const auto& parts) {
    for (const TreePart& part : parts) {
      if (!part.assumption.empty())
        results.notes.emplace_back(prefix + ".assumption." + part.name, part.assumption);
    }
  };
  add(model.events);
  add(model.gates);
  add(model.choices);
  add(model.cases);
  add(model.event_trees);
  for (const EventTree& tree : model.event_trees) add(tree.scenarios);
}

}  // namespace railrisk
