// The functions of line_risk.h that make its layers.
#include <algorithm>
#include <numeric>

#include "railrisk/base/layout.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/line_qra/line_risk.h"

namespace railrisk {

namespace {

using Row = std::size_t;

std::string field_list(const std::set<std::string>& fields) {
  return join(std::vector(fields.begin(), fields.end()), ",");
}

/// These layouts keep `all` alive. It is null when only the spec is wanted.
Layout<Row> place_layout(const SharedLineRisk& all) {
  Layout<Row> layout("line_risk", Shape::Lines,
                     "Each line section's risk and verdict, the inputs that were used, and the source's own "
                     "columns. It has no geometry if the input has none.");
  layout
      .add("id", "Section", "The id of the section or track, with a number if it has several pieces.",
           [all](Row i) -> std::string_view { return all->set.sites[i].id; })
      .add("input_id", "Id in the input", "The id of the section or track, as impact factors name it.",
           [all](Row i) -> std::string_view { return all->set.sites[i].section.id; })
      .add("place_name", "Place", "The line and its mileposts, where they are known.",
           [all](Row i) { return all->set.sites[i].place_name(); });
  return layout;
}

void add_section_inputs(Layout<Row>& layout, const SharedLineRisk& all) {
  const auto of = [&all](auto member) {
    return [all, member](Row i) { return std::invoke(member, all->set.sites[i].section); };
  };
  layout.add("length_m", "Length (m)", "As given, or on the ellipsoid.", of(&LineSection::length_m))
      .add("track_count", "Tracks", "How many tracks share its trains; 1 where that is unknown.",
           of(&LineSection::tracks))
      .add("track_km", "Track (km)", "Length times tracks.", of(&LineSection::track_km))
      .add("trains_per_day", "Passenger trains a day", "On all its tracks, both ways.",
           of(&LineSection::trains_per_day))
      .add("speed_kmh", "Speed (km/h)", "Line speed, else the average speed.", of(&LineSection::speed_kmh))
      .add("passengers_per_train", "Passengers on a train", "On board in an accident.",
           of(&LineSection::passengers_per_train))
      .add("passengers_per_year", "Passengers a year", "Journeys over the section.",
           of(&LineSection::passengers_per_year))
      .add("tunnel", "In a tunnel", "A section is all in a tunnel or all in the open.",
           of(&LineSection::tunnel))
      .add("fire_lethality", "Fire lethality", "The share of those on board who die in a serious fire there.",
           of(&LineSection::fire_lethality))
      .add("p_adjacent_train", "Train on an adjacent track",
           "The probability that one runs into a serious derailment.", of(&LineSection::p_adjacent_train))
      .add("derailments_from", "Source of the derailment rate", "trees, derailment_rate or assess.",
           [all](Row i) {
             constexpr std::array words{"trees", "derailment_rate", "assess"};
             return words.at(static_cast<std::size_t>(all->set.sites[i].rate_source));
           })
      .add("assumed", "Assumed inputs", "The fields that a default stood in for.",
           [all](Row i) { return field_list(all->set.sites[i].assumed); })
      .add("derived", "Derived inputs",
           "The fields that follow from geometry, other fields or another input.",
           [all](Row i) { return field_list(all->set.sites[i].derived); });
}

Layout<Row> figures_layout(const SharedLineRisk& all) {
  Layout<Row> layout("", Shape::None, "");
  layout.add("fwi_per_km_year", "Risk (FWI a track-km and year)", "The thesis's R, for each km of track.",
             [all](Row i) { return all->qra->sites[i].ranked_risk(); });
  for (const std::string word : tunnel_hazard_words) {
    layout
        .add(word + "_fwi_per_year", "Risk from " + word + " (FWI a year)",
             "From the scenarios that begin with it.",
             [all, word](Row i) { return hazard_fwi_per_year(*all->qra, all->qra->sites[i], word); })
        .add("passenger_" + word + "s_per_year", "Passenger train " + word + "s a year",
             "The minor ones included.", [all, word](Row i) { return all->accidents_per_year(i, word); });
  }
  add_section_inputs(layout, all);
  return layout;
}

Layout<LineCause> line_causes_layout(const SharedLineRisk& all) {
  using C = const LineCause&;
  Layout<LineCause> layout("line_causes", Shape::None,
                           "The causes in the fault trees, over all line sections.");
  layout
      .add("hazard", "Hazard", "derailment, collision or fire.",
           [](C c) -> std::string_view { return tunnel_hazard_words.at(static_cast<std::size_t>(c.hazard)); })
      .add("cause", "Cause", "Its name in the fault tree.",
           [all](C c) -> std::string_view { return all->model.trees().model().events[c.event].name; })
      .add("description", "Description", "In words.",
           [all](C c) -> std::string_view { return all->model.trees().model().events[c.event].label; })
      .add("accidents_per_year", "Accidents a year", "Those that would not happen without this cause.",
           &LineCause::per_year)
      .add("share", "Share of the hazard", "From 0 to 1.", &LineCause::share);
  return layout;
}

}  // namespace

LayerSpec line_risk_layer() {
  return around_indicators(place_layout(nullptr).spec(), figures_layout(nullptr).spec());
}

ResultTable line_risk_table(const SharedLineRisk& risk) {
  std::vector<Row> rows(risk->set.sites.size());
  std::iota(rows.begin(), rows.end(), 0);
  ResultTable table =
      around_indicators(place_layout(risk).bind(rows), risk->qra, figures_layout(risk).bind(rows));
  if (std::ranges::all_of(risk->set.sites, [](const LineSite& site) { return site.line.empty(); })) {
    table.spec.shape = Shape::None;
  } else {
    table.crs = risk->set.crs;
    table.geometry = [risk](Row row, Geometry& out) {
      out = {};
      if (const Line& line = risk->set.sites[row].line; !line.empty()) out.lines = {line};
    };
  }
  append_source_columns(table, risk->set.source_columns,
                        [risk](Row row) { return risk->set.sites[row].row; });
  return table;
}

LayerSpec line_causes_layer() { return line_causes_layout(nullptr).spec(); }

ResultTable line_causes_table(const SharedLineRisk& risk) {
  return line_causes_layout(risk).bind({risk, &risk->causes});
}

}  // namespace railrisk
