#include "railrisk/base/layout.h"
#include "railrisk/jobs/assess/hazard_register.h"
#include "railrisk/jobs/assess/hazard_stretch.h"

namespace railrisk {

namespace {

using H = const HazardStretch&;

std::size_t track_of(H row) { return row.all->segments.all[row.first_segment].track; }

double start_m(H row) { return row.all->network->tracks[track_of(row)].start_m; }

/// Null unless Table 2.2 lists the factor for the hazard.
template <class Get>
auto factor(HazardFactor which, Get get) {
  return [which, get](H row) {
    const bool counts = row.factors && (entry_of(row.hazard).factors & which) != 0;
    return counts ? std::optional(std::invoke(get, *row.factors)) : std::nullopt;
  };
}

template <class Enum>
auto word(Enum WorstFactors::*member, const std::vector<std::string>& words) {
  return [member, &words](const WorstFactors& factors) -> std::string_view {
    return words[static_cast<std::size_t>(factors.*member)];
  };
}

std::string assumed_factors(H row) {
  using enum AtaInput;
  constexpr std::array<std::pair<HazardFactor, AtaInputs>, 7> inputs{
      {{SpacingFactor, {Spacing}},
       {SpeedFactor, {Speed}},
       {GeometryFactor, {Curved, OnGradient}},
       {InfrastructureFactor, {TrackClass, Structure}},
       {ControlFactor, {Control}},
       {EquipmentFactor, {Equipment}},
       {TrafficFactor, {Mgt}}}};
  AtaInputs shown;
  for (const auto& [which, of_factor] : inputs) {
    if ((entry_of(row.hazard).factors & which) != 0) shown = shown | of_factor;
  }
  std::string list;
  if (row.factors) append_field_names(list, row.factors->assumed & shown);
  return list;
}

Layout<HazardStretch> hazards_layout() {
  using F = WorstFactors;
  Layout<HazardStretch> layout("hazards", Shape::None,
                               "The hazard register: each stretch of track on which one of the FRA's eleven "
                               "hazards is present or unknown. A factor is the worst value on the stretch "
                               "and its neighbours, and is null if it has no bearing on the hazard.");
  layout
      .add("hazard", "Hazard",
           "derailment, shifted_load, aerodynamic, vibration, maintenance_intrusion, obstruction, drainage, "
           "evacuation, hazmat, fire or emi.",
           [](H h) { return entry_of(h.hazard).name; })
      .add("status", "Status", "present or unknown.",
           [](H h) { return h.answer.present ? "present" : "unknown"; })
      .add("track_id", "Track", "The track's id.",
           [](H h) -> std::string_view { return h.all->id_of(track_of(h)); })
      .add("from_m", "From (m)", "Distance along the track.", [](H h) { return start_m(h) + h.from_m; })
      .add("to_m", "To (m)", "Distance along the track.", [](H h) { return start_m(h) + h.to_m; })
      .add("needs", "Would tell", "For an unknown hazard, the field or input that would tell.",
           [](H h) { return h.answer.present ? std::nullopt : std::optional(h.answer.needs); })
      .add("priority", "Priority", "The report's rank, from 1 to 5; null for the six that it does not rank.",
           [](H h) { return entry_of(h.hazard).priority; })
      .add("first_segment_fid", "First segment", "The fid of the first segment that it lies on.",
           [](H h) { return h.first_segment + 1; })
      .add("last_segment_fid", "Last segment", "It lies on all segments from the first to this one.",
           [](H h) { return h.last_segment + 1; })
      .add("spacing_m", "Spacing (m)", "The closest.", factor(SpacingFactor, &F::spacing_m))
      .add("speed_mph", "Speed (mph)", "The highest.",
           factor(SpeedFactor, [](const F& f) { return std::round(f.speed.mph() * 100) / 100; }))
      .add("curved", "Curved", "Anywhere.", factor(GeometryFactor, &F::curved))
      .add("on_gradient", "On gradient", "Anywhere.", factor(GeometryFactor, &F::on_gradient))
      .add("track_class", "Track class", "The lowest.", factor(InfrastructureFactor, &F::track_class))
      .add("structure", "Structures", "The most continuous.",
           factor(InfrastructureFactor, word(&F::structure, structure_words())))
      .add("control", "Train control", "The weakest.",
           factor(ControlFactor, word(&F::control, control_words())))
      .add("equipment", "Equipment", "The weakest.",
           factor(EquipmentFactor, word(&F::equipment, equipment_words())))
      .add("mgt", "Freight traffic (MGT)", "The highest; it stands in for the volume of dangerous goods.",
           factor(TrafficFactor, &F::mgt))
      .add("assumed", "Assumed factors", "Those of the factors that a default stood in for, anywhere.",
           assumed_factors)
      .add("causes", "Causes", "From the report's Appendix A.", [](H h) { return entry_of(h.hazard).causes; })
      .add("remedies", "Remedies", "Those of Table 2.3 and Appendix C that are not in place.",
           [](H h) { return remedies_for(h.hazard, h.remedies_in_place); });
  return layout;
}

}  // namespace

LayerSpec hazards_spec() { return hazards_layout().spec(); }

ResultTable hazards_table(const SharedAssessment& assessment, std::vector<HazardStretch> rows) {
  const auto held =
      std::make_shared<std::pair<SharedAssessment, std::vector<HazardStretch>>>(assessment, std::move(rows));
  return hazards_layout().bind({held, &held->second});
}

}  // namespace railrisk
