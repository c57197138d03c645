#include "railrisk/jobs/common/tracks/track_set.h"

#include <fmt/format.h>

#include "railrisk/models/ata/track_class.h"
#include "railrisk/models/ata/track_fields.h"

namespace railrisk {

namespace {

void fill_inputs(TrackSet& set) {
  for (const TrackField& field : track_fields()) {
    const FieldValues& values = set.records.field(field.spec.name);
    if (!field.given || !values.in_source()) continue;
    for (std::size_t row = 0; row < set.inputs.size(); ++row)
      field.given.set(set.inputs[row], values.value(field.spec, row));
  }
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

InputSpec tracks_input(bool required) {
  return {.name = "tracks",
          .kind = InputKind::Lines,
          .title = "Tracks",
          .help = "Rail lines: a line for each track, or centre lines with a track count.",
          .required = required,
          .fields = specs_of(track_fields()),
          .repeatable = true};
}

std::vector<SettingSpec> track_settings() {
  std::vector<SettingSpec> specs = track_default_settings();
  specs.push_back({.key = "tracks.traffic_is_route_total",
                   .default_value = false,
                   .help = "mgt and trains_per_day are totals for the route, to be divided by track_count."});
  return specs;
}

TrackSet read_tracks(JobContext& context) {
  TrackSet set{.records = context.read("tracks"), .defaults = track_defaults(context.settings())};
  set.inputs.resize(set.records.size());
  fill_inputs(set);
  const bool route_totals = context.settings().flag("tracks.traffic_is_route_total");
  const FieldValues& is_route_total = set.records.field("traffic_is_route_total");
  for (std::size_t row = 0; row < set.inputs.size(); ++row) {
    if (is_route_total.flag(row).value_or(route_totals)) share_route_traffic(set.inputs[row]);
    note_contradictions(set, row, context.findings());
  }
  return set;
}

}  // namespace railrisk
