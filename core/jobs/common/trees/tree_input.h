#pragma once

// Loads fault and event trees from the user's TOML file or from the shipped ones.
// Guarantees: loaded trees have passed the checks, and an error names the file. describe_trees() stores their
// whole text in `run`.
// Does not handle: Open-PSA files, or what the trees mean for a crossing or a tunnel.

#include <span>
#include <string>
#include <string_view>

#include "railrisk/base/embedded_file.h"
#include "railrisk/jobs/job.h"
#include "railrisk/models/trees/tree_analysis.h"

namespace railrisk {

/// The files in core/jobs/data, which users can copy and edit. Trees are named NAME_trees.toml.
std::span<const EmbeddedFile> shipped_data_files();

/// The text of "crossing_trees.toml", for one. Throws UsageError for a name that is not shipped.
std::string_view shipped_data(std::string_view file);

/// An optional file input, for the user's edited copy of the shipped trees `shipped` ("crossing").
InputSpec trees_input(std::string name, std::string_view shipped);

struct LoadedTrees {
  TreeAnalysis analysis;
  std::string text;
  bool shipped = false;
};

/// The file given as `input`, else the shipped trees `shipped` ("crossing" for crossing_trees.toml).
LoadedTrees load_trees(const JobContext& context, const std::string& input, std::string_view shipped);

/// Adds rows to `run`, under keys that begin with `prefix`: the file, its whole text, and each assumption.
void describe_trees(const LoadedTrees& trees, const std::string& prefix, Results& results);

}  // namespace railrisk
