// Files of fault and event trees.

#include <cmath>
#include <numeric>

#include "harness.h"
#include "railrisk/jobs/common/trees/tree_file.h"
#include "railrisk/models/trees/open_psa.h"
#include "railrisk/models/trees/tree_analysis.h"

namespace railrisk {
namespace {

void fuzz(std::string_view text) {
  const TreeAnalysis analysis(parse_tree_file("file", text));
  const TreeModel& model = analysis.model();
  std::vector<double> p = event_probabilities(model);
  if (!model.cases.empty()) apply_case(model, model.cases.front(), p);
  for (const std::string& top : top_gates(model)) {
    const double probability = analysis.probability(top, p);
    require(probability >= 0 && probability <= 1 + 1e-12, "a probability lies within 0 to 1");
    const CutSets found = analysis.cut_sets(top, p, 20);
    require(!found.sets.empty(), "a gate has a cut set");
    require(found.sets.front().probability <= probability + 1e-12, "no cut set is likelier than its gate");
    for (const CauseShare& cause : analysis.shares(top, p)) require(cause.share >= 0, "a share is a number");
  }
  for (std::size_t tree = 0; tree < model.event_trees.size(); ++tree) {
    if (analysis.probability(model.event_trees[tree].initiator, p) < 1e-200) continue;
    const std::vector<double> scenarios = analysis.scenario_probabilities(tree, p);
    require(std::abs(std::accumulate(scenarios.begin(), scenarios.end(), 0.0) - 1) < 1e-6,
            "scenarios add up to 1");
  }
  require(!open_psa_xml(model, p).empty(), "checked trees can be exported");
}

}  // namespace
}  // namespace railrisk

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  railrisk::allow_refusal([&] { railrisk::fuzz(railrisk::as_text(data, size)); });
  return 0;
}
