#include "railrisk/jobs/common/stored/stored_tunnels.h"

#include <fmt/format.h>

#include "railrisk/jobs/common/qra/tunnel/tunnel_fields.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_model_input.h"
#include "railrisk/jobs/common/trees/tree_file.h"

namespace railrisk {

namespace {

Settings stored_settings(const ResultsFile& file, const std::string& job) {
  const std::vector<RunEntry> run = file.run(job);
  Settings settings(tunnel_settings());
  std::string text;
  for (const SettingSpec& spec : settings.specs()) {
    if (const auto value = run_value(run, "setting", spec.key))
      text += fmt::format("{} = {}\n", spec.key, *value);
  }
  settings.load({file.path() + ", table run", text});
  return settings;
}

TunnelModel stored_model(const ResultsFile& file, const std::string& job, const Settings& settings) {
  const std::vector<RunEntry> run = file.run(job);
  const auto note = [&](std::string_view key) {
    const std::optional<std::string> text = run_value(run, "note", key);
    if (!text) throw Error(fmt::format("{}: the table run lacks {}. Run {} again.", file.path(), key, job));
    return *text;
  };
  TunnelModel model(
      TreeAnalysis(parse_tree_file(file.path() + ", tunnel.trees_text", note("tunnel.trees_text"))),
      parse_tunnel_measures(file.path() + ", tunnel.measures_text", note("tunnel.measures_text")),
      tunnel_rules(settings));
  // Another job's calibration is not that of the tunnels.
  if (job == "tunnel-qra") calibrate_trees(model, stored_calibration(file, job));
  return model;
}

Tunnel stored_tunnel(const StoredLayer& layer, std::size_t row) {
  Tunnel tunnel{.id = layer.text("id", row),
                .measures = listed_names(layer.text("measures", row)),
                .added = listed_names(layer.text("added_measures", row))};
  for (const TunnelField& field : tunnel_fields()) field.set(tunnel, layer.number(field.name, row));
  return tunnel;
}

/// By tunnel and scenario.
std::map<std::pair<std::string, std::string>, RiskOutcome> stored_outcomes(const ResultsFile& file,
                                                                           const std::string& job) {
  const std::optional<std::string> name = file.layer_of(job, "scenarios");
  if (!name)
    throw Error(fmt::format("{} has lost the scenarios of its tunnels. Run {} again.", file.path(), job));
  const StoredLayer layer = file.read(*name, {.columns = {"site_id", "scenario", "frequency_per_year", "fwi"},
                                              .where = {{"site_type", std::string("tunnel")}}});
  std::map<std::pair<std::string, std::string>, RiskOutcome> outcomes;
  for (std::size_t row = 0; row < layer.size(); ++row) {
    outcomes[{layer.text("site_id", row), layer.text("scenario", row)}] = {
        layer.number("frequency_per_year", row).value_or(0), layer.number("fwi", row).value_or(0)};
  }
  return outcomes;
}

}  // namespace

StoredTunnels::StoredTunnels(const ResultsFile& file) : StoredTunnels(file, file.layer("tunnel_risk").job) {}

StoredTunnels::StoredTunnels(const ResultsFile& file, const std::string& job)
    : settings_(stored_settings(file, job)),
      criteria_(risk_criteria(settings_)),
      model_(stored_model(file, job, settings_)) {
  const StoredLayer layer = file.read("tunnel_risk");
  const auto outcomes = stored_outcomes(file, job);
  for (std::size_t row = 0; row < layer.size(); ++row) {
    const Tunnel& tunnel = tunnels_.emplace_back(stored_tunnel(layer, row));
    std::vector<RiskOutcome>& own = stored_.emplace_back();
    for (const TunnelScenario& scenario : model_.scenarios()) {
      const auto found = outcomes.find({tunnel.id, scenario.name});
      if (found == outcomes.end())
        throw Error(fmt::format("{}: scenarios has no row {} for the tunnel {}. Run {} again.", file.path(),
                                scenario.name, tunnel.id, job));
      own.push_back(found->second);
    }
  }
}

RiskIndicators StoredTunnels::risk_with(std::size_t tunnel, std::span<const std::string> added) const {
  Tunnel treated = tunnels_.at(tunnel);
  const std::vector<RiskOutcome> before = model_.outcomes(treated);
  treated.added.insert(treated.added.end(), added.begin(), added.end());
  std::vector<RiskOutcome> after = model_.outcomes(treated);
  // This changes nothing where the stored scenarios are the model's, and keeps those that the user gave.
  for (std::size_t i = 0; i < after.size(); ++i)
    after[i] = changed_like(stored_[tunnel][i], before[i], after[i]);
  return risk_indicators(after, model_.basis(treated), criteria_);
}

}  // namespace railrisk
