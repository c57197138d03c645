#include "railrisk/jobs/common/tracks/track_set.h"

#include <fmt/format.h>

#include "railrisk/models/ata/track_class.h"

namespace railrisk {

namespace {

template <class Value, class Accessor>
void fill(TrackSet& set, std::string_view field, std::optional<Value> TrackInputs::*member,
          Accessor accessor) {
  const FieldValues& values = set.records.field(field);
  if (!values.in_source()) return;
  for (std::size_t row = 0; row < set.inputs.size(); ++row) set.inputs[row].*member = (values.*accessor)(row);
}

void fill_all(TrackSet& set) {
  fill(set, "kind", &TrackInputs::kind, &FieldValues::choice<TrackKind>);
  fill(set, "track_count", &TrackInputs::track_count, &FieldValues::whole);
  fill(set, "spacing_m", &TrackInputs::spacing_m, &FieldValues::number);
  fill(set, "track_class", &TrackInputs::track_class, &FieldValues::whole);
  fill(set, "mgt", &TrackInputs::mgt, &FieldValues::number);
  fill(set, "trains_per_day", &TrackInputs::trains_per_day, &FieldValues::number);
  fill(set, "passenger_only", &TrackInputs::passenger_only, &FieldValues::flag);
  fill(set, "signalled", &TrackInputs::signalled, &FieldValues::flag);
  fill(set, "control", &TrackInputs::control, &FieldValues::choice<Control>);
  fill(set, "max_speed_mph", &TrackInputs::max_speed, &FieldValues::speed_from_mph);
  fill(set, "avg_speed_mph", &TrackInputs::avg_speed, &FieldValues::speed_from_mph);
  fill(set, "idw", &TrackInputs::idw, &FieldValues::flag);
  fill(set, "equipment", &TrackInputs::equipment, &FieldValues::choice<Equipment>);
  fill(set, "hazmat", &TrackInputs::hazmat, &FieldValues::flag);
  fill(set, "barrier", &TrackInputs::barrier, &FieldValues::choice<Barrier>);
  fill(set, "guard_rail", &TrackInputs::guard_rail, &FieldValues::flag);
  fill(set, "parapet", &TrackInputs::parapet, &FieldValues::flag);
  fill(set, "structure", &TrackInputs::structure, &FieldValues::choice<Structure>);
  fill(set, "curved", &TrackInputs::curved, &FieldValues::flag);
  fill(set, "on_gradient", &TrackInputs::on_gradient, &FieldValues::flag);
  fill(set, "elevation_m", &TrackInputs::elevation_m, &FieldValues::number);
  fill(set, "bridge", &TrackInputs::bridge, &FieldValues::flag);
  fill(set, "tunnel", &TrackInputs::tunnel, &FieldValues::flag);
  fill(set, "electrified", &TrackInputs::electrified, &FieldValues::flag);
  fill(set, "ballastless", &TrackInputs::ballastless, &FieldValues::flag);
  fill(set, "bed_height_m", &TrackInputs::bed_height_m, &FieldValues::number);
  fill(set, "shoulder_height_m", &TrackInputs::shoulder_height_m, &FieldValues::number);
  fill(set, "trains_passenger", &TrackInputs::passenger_trains, &FieldValues::number);
  fill(set, "flammables", &TrackInputs::flammables, &FieldValues::flag);
  fill(set, "fuel_nearby", &TrackInputs::fuel_nearby, &FieldValues::flag);
  fill(set, "frequent_maintenance", &TrackInputs::frequent_maintenance, &FieldValues::flag);
  fill(set, "poor_drainage", &TrackInputs::poor_drainage, &FieldValues::flag);
}

void share_route_traffic(TrackInputs& inputs) {
  if (inputs.mgt) *inputs.mgt /= inputs.track_count.value_or(1);
  if (inputs.passenger_trains) *inputs.passenger_trains /= inputs.track_count.value_or(1);
  if (inputs.trains_per_day) *inputs.trains_per_day /= inputs.track_count.value_or(1);
}

/// Values that are possible each, but not together. Often a speed is in the other unit.
void note_contradictions(const TrackSet& set, std::size_t row, Findings& findings) {
  const TrackInputs& inputs = set.inputs[row];
  const auto note = [&](const char* code, std::string message) {
    findings.add(set.records.finding(row, code, Action::Noted, std::move(message)));
  };
  if (inputs.trains_per_day && inputs.passenger_trains > inputs.trains_per_day) {
    note("passenger_above_all_trains",
         fmt::format("There are {:g} passenger trains, but {:g} trains in all, which was used.",
                     *inputs.passenger_trains, *inputs.trains_per_day));
  }
  if (!inputs.max_speed) return;
  if (inputs.avg_speed && inputs.avg_speed->mph() > inputs.max_speed->mph() + 1) {
    note("average_above_maximum",
         fmt::format("The average speed, {:.0f} mph, is above the line speed, {:.0f} mph.",
                     inputs.avg_speed->mph(), inputs.max_speed->mph()));
  }
  if (inputs.track_class && *inputs.track_class < lowest_class_for(*inputs.max_speed, true)) {
    note("speed_above_class", fmt::format("Class {} track does not allow {:.0f} mph.", *inputs.track_class,
                                          inputs.max_speed->mph()));
  }
}

}  // namespace

TrackSet read_tracks(JobContext& context) {
  TrackSet set{.records = context.read("tracks"), .defaults = track_defaults(context.settings())};
  set.inputs.resize(set.records.size());
  fill_all(set);
  const bool route_totals = context.settings().flag("tracks.traffic_is_route_total");
  for (std::size_t row = 0; row < set.inputs.size(); ++row) {
    if (route_totals) share_route_traffic(set.inputs[row]);
    note_contradictions(set, row, context.findings());
  }
  return set;
}

}  // namespace railrisk
