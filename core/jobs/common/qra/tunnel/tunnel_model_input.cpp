#include "railrisk/jobs/common/qra/tunnel/tunnel_model_input.h"

#include "railrisk/io/source/text_file.h"
#include "railrisk/jobs/common/trees/tree_input.h"

namespace railrisk {

namespace {

constexpr const char* shipped_measures = "tunnel_measures.toml";

void note_assumptions(const TunnelRules& rules, Results& results) {
  const auto note = [&](const std::string& key, const char* text) {
    results.notes.emplace_back("tunnel.assumption." + key, text);
  };
  note("measures",
       "The shipped reduction for each UIC class, and what each measure acts on, are RailRisk's. Measures "
       "act independently, so what they leave is multiplied.");
  note("severity",
       "Severity counts deaths alone, as the thesis's equations do. Its Eq. 3.4 is read with the deaths of "
       "the derailment and the collision together.");
  note("second_train",
       "A fire's lethality on a second train is tunnel.second_train_share of that on the burning one.");
  note("defaults",
       "The shipped tunnel.defaults are those of a Circumetnea tunnel, with the highest of its fire "
       "lethalities. That all injured die in a fire is RailRisk's assumption.");
  if (rules.probit) {
    note("fire", "The probit takes ppm and minutes, and counts carbon monoxide alone.");
  } else if (rules.lethality_includes_measures) {
    note("fire", "Fire lethality is that of the tunnel as it is. Only added measures lower it.");
  }
}

}  // namespace

InputSpec tunnel_measures_input() {
  return {.name = "measures",
          .kind = InputKind::File,
          .title = "Safety measures",
          .help =
              "Your edited copy of tunnel_measures.toml: the measures, their effects and the intervention "
              "groups."};
}

TunnelModel load_tunnel_model(const JobContext& context, Results& results, bool own_files) {
  const LoadedTrees trees = load_trees(context, own_files ? "trees" : "", "tunnel");
  describe_trees(trees, "tunnel", results);
  const bool own = own_files && context.has("measures");
  const std::string file = own ? context.input("measures").path : shipped_measures;
  const std::string text = own ? read_text_file(file) : std::string(shipped_data(file));
  results.notes.emplace_back("tunnel.measures_text", text);
  const TunnelRules rules = tunnel_rules(context.settings());
  note_assumptions(rules, results);
  return {trees.analysis, parse_tunnel_measures(file, text), rules};
}

}  // namespace railrisk
