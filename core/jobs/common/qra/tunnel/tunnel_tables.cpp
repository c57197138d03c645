// The functions of tunnel_risk.h that make its layers.
#include <algorithm>
#include <numeric>

#include "railrisk/base/layout.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_fields.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_risk.h"

namespace railrisk {

namespace {

using Row = std::size_t;

/// These layouts keep `all` alive. It is null when only the spec is wanted.
Layout<Row> identity_layout(const SharedTunnelRisk& all) {
  Layout<Row> layout("tunnel_risk", Shape::Lines,
                     "Each tunnel's risk and verdict, the inputs that were used, and the source's own "
                     "columns. It has lines, points or no geometry, as the input has.");
  layout.add("id", "Tunnel", "The tunnel's id, or that of its first track.",
             [all](Row i) -> std::string_view { return all->set.sites[i].tunnel.id; });
  return layout;
}

Layout<Row> details_layout(const SharedTunnelRisk& all) {
  Layout<Row> layout("", Shape::None, "");
  layout.add("fwi_per_km_year", "Risk (FWI a km and year)", "The thesis's R.", [all](Row i) {
    return all->qra->sites[i].indicators.fwi_per_year / all->set.sites[i].tunnel.km();
  });
  for (const std::string word : tunnel_hazard_words) {
    layout.add(word + "_fwi_per_year", "Risk from " + word + " (FWI a year)",
               "From the scenarios that begin with it.",
               [all, word](Row i) { return hazard_fwi_per_year(*all->qra, all->qra->sites[i], word); });
  }
  layout.add("fire_lethality_used", "Fire lethality, as used",
             "From the input or the probit, after the measures that count.",
             [all](Row i) { return all->lethality[i].fire; });
  for (const TunnelField& field : tunnel_fields()) {
    layout.add(field.name, field.label, field.help, [all, &field](Row i) {
      return field.is_used(all->model.rules()) ? field.get(all->set.sites[i].tunnel) : std::nullopt;
    });
  }
  layout
      .add("measures", "Measures in place", "Those that were recognised.",
           [all](Row i) { return join(all->set.sites[i].tunnel.measures, ","); })
      .add("added_measures", "Added measures", "The results hold their effect.",
           [all](Row i) { return join(all->set.sites[i].tunnel.added, ","); })
      .add("given_scenarios", "Scenarios given",
           "Some of its frequencies or severities come from the input scenarios.",
           [all](Row i) -> bool { return all->given[i]; })
      .add("track_id", "Tracks", "The ids of the tracks in the tunnel.",
           [all](Row i) -> std::string_view { return all->set.sites[i].track_ids; })
      .add("assumed", "Assumed inputs", "The fields that a default stood in for.",
           [all](Row i) { return join(all->set.sites[i].assumed, ","); });
  return layout;
}

Layout<TunnelCause> causes_layout(const SharedTunnelRisk& all) {
  using C = const TunnelCause&;
  Layout<TunnelCause> layout(
      "tunnel_causes", Shape::None,
      "The causes in the fault trees, for each tunnel, after calibration and measures.");
  layout
      .add("site_id", "Tunnel", "The tunnel's id.",
           [all](C c) -> std::string_view { return all->set.sites[c.site].tunnel.id; })
      .add("hazard", "Hazard", "derailment, collision or fire.",
           [](C c) -> std::string_view { return tunnel_hazard_words.at(static_cast<std::size_t>(c.hazard)); })
      .add("cause", "Cause", "Its name in the fault tree.",
           [all](C c) -> std::string_view { return all->model.trees().model().events[c.event].name; })
      .add("description", "Description", "In words.",
           [all](C c) -> std::string_view { return all->model.trees().model().events[c.event].label; })
      .add("per_train_km", "Rate (a train-km)", "How often it happens.", &TunnelCause::per_train_km)
      .add("share", "Share of the hazard",
           "The share of the hazard's frequency that goes without this cause.", &TunnelCause::share);
  return layout;
}

void add_geometry(ResultTable& table, const SharedTunnelRisk& risk) {
  const std::vector<TunnelSite>& sites = risk->set.sites;
  const bool lines =
      std::ranges::any_of(sites, [](const TunnelSite& site) { return !site.geometry.lines.empty(); });
  const bool points =
      std::ranges::any_of(sites, [](const TunnelSite& site) { return !site.geometry.points.empty(); });
  table.spec.shape = lines ? Shape::Lines : points ? Shape::Points : Shape::None;
  if (table.spec.shape == Shape::None) return;
  table.crs = risk->set.crs;
  table.geometry = [risk, lines](std::size_t row, Geometry& out) {
    out = risk->set.sites[row].geometry;
    if (lines) out.points.clear();
  };
}

/// Null for a tunnel that comes from the tracks alone.
void add_source_columns(ResultTable& table, const SharedTunnelRisk& risk) {
  if (!risk->set.source_columns) return;
  const std::size_t own = table.readers.size();
  append_source_columns(table, risk->set.source_columns, [](std::size_t source_row) { return source_row; });
  for (std::size_t i = own; i < table.readers.size(); ++i) {
    table.readers[i] = [risk, read = table.readers[i]](std::size_t row, std::string& scratch) {
      const std::optional<std::size_t> source_row = risk->set.sites[row].row;
      return source_row ? read(*source_row, scratch) : Cell{};
    };
  }
}

}  // namespace

LayerSpec tunnel_risk_layer() {
  return around_indicators(identity_layout(nullptr).spec(), details_layout(nullptr).spec());
}

ResultTable tunnel_risk_table(const SharedTunnelRisk& risk) {
  std::vector<Row> rows(risk->set.sites.size());
  std::iota(rows.begin(), rows.end(), 0);
  ResultTable table =
      around_indicators(identity_layout(risk).bind(rows), risk->qra, details_layout(risk).bind(rows));
  add_geometry(table, risk);
  add_source_columns(table, risk);
  return table;
}

LayerSpec tunnel_causes_layer() { return causes_layout(nullptr).spec(); }

ResultTable tunnel_causes_table(const SharedTunnelRisk& risk) {
  return causes_layout(risk).bind({risk, &risk->causes});
}

}  // namespace railrisk
