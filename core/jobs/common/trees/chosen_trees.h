#pragma once

#include <vector>

#include "railrisk/jobs/common/trees/tree_input.h"

// What the jobs `trees` and `export-trees` share: which file and which case the user means.

namespace railrisk {

struct ChosenTrees {
  LoadedTrees trees;
  std::vector<double> p;  ///< For each event, in the chosen case.
};

/// Gives the job the input `trees` and the options `shipped` and `case`.
void add_tree_choice(Job& job);

ChosenTrees choose_trees(const JobContext& context);

}  // namespace railrisk
