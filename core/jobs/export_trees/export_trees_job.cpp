// The job `export-trees`: writes a TOML copy of fault and event trees to edit, or an Open-PSA file.
// Guarantees: only trees that pass the checks are written. A copy never replaces a file that has content.
// Does not handle: reading Open-PSA files, or more than one case in such a file.

#include <fmt/format.h>

#include "railrisk/base/text.h"
#include "railrisk/io/output/staged_file.h"
#include "railrisk/jobs/common/trees/chosen_trees.h"
#include "railrisk/models/trees/open_psa.h"

namespace railrisk {

namespace {

Results run_export_trees(JobContext& context) {
  const ChosenTrees chosen = choose_trees(context);
  const bool is_copy = lower(context.output()).ends_with(".toml");
  if (is_copy && !context.settings().is_default("trees.case")) {
    throw UsageError("A .toml copy holds every case. Leave out --case, or write an .xml file.");
  }
  Results results;
  results.write_document = [is_copy, text = is_copy ? chosen.trees.text
                                                    : open_psa_xml(chosen.trees.analysis.model(), chosen.p)](
                               const std::string& path) {
    const std::filesystem::path target = output::writable_target(path);
    // Running the same command again must not undo a user's edits.
    std::error_code error;
    if (is_copy && std::filesystem::exists(target, error) && std::filesystem::file_size(target, error) > 0) {
      throw Error(
          fmt::format("Cannot write {}: it exists, and may hold your edits. Choose another name.", path));
    }
    output::StagedFile file(target, path);
    file.append(text);
    file.flush();
    file.publish();
  };
  return results;
}

}  // namespace

Job export_trees_job() {
  Job job{.name = "export-trees",
          .title = "Copy or export fault and event trees",
          .help =
              "Writes a copy of the shipped trees for you to edit, or writes any trees in the Open-PSA Model "
              "Exchange Format for other programs.",
          .documents = {{".toml", "Trees to edit"}, {".xml", "Open-PSA model"}},
          .run = run_export_trees};
  add_tree_choice(job);
  return job;
}

}  // namespace railrisk
