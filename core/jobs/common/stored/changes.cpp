#include "railrisk/jobs/common/stored/changes.h"

#include <map>

#include "railrisk/jobs/common/crossings/crossing_fields.h"
#include "railrisk/models/ata/track_fields.h"

namespace railrisk {

namespace {

std::optional<OtherUnit> other_unit_of(const std::string& key) {
  const std::string stem = key.substr(0, key.rfind('_'));
  if (key.ends_with("_mph")) return OtherUnit{stem + "_kmh", "km/h", Speed::from_kmh(1).mph()};
  if (key.ends_with("_m")) return OtherUnit{stem + "_ft", "ft", metres_per_foot};
  return std::nullopt;
}

template <class Inputs, class Used, class Mark>
std::vector<Changeable<Inputs>> changeable(const std::vector<Field<Inputs, Used, Mark>>& fields) {
  std::multimap<int, const Field<Inputs, Used, Mark>*> by_position;
  for (const auto& field : fields) {
    if (field.scenario) by_position.emplace(field.scenario->position, &field);
  }
  std::vector<Changeable<Inputs>> found;
  for (const auto& [position, field] : by_position) {
    const ScenarioKey& own = *field->scenario;
    FieldSpec spec = field->spec;
    if (!own.key.empty()) spec.name = own.key;
    spec.type = own.type.value_or(spec.type);
    spec.max = own.max.value_or(spec.max);
    found.push_back({spec, own.label.empty() ? field->label : own.label, field->unit,
                     other_unit_of(spec.name), own.widget.empty() ? spec.name : own.widget, field->given});
  }
  return found;
}

}  // namespace

const std::vector<Changeable<TrackInputs>>& changeable_track_fields() {
  static const auto fields = changeable(track_fields());
  return fields;
}

const std::vector<Changeable<CrossingInputs>>& changeable_crossing_fields() {
  static const auto fields = changeable(crossing_fields());
  return fields;
}

TrackChange combined(TrackChange earlier, const TrackChange& later) {
  for (const auto& field : changeable_track_fields()) field.value.set(earlier, field.value.get(later));
  return earlier;
}

CrossingChange combined(CrossingChange earlier, const CrossingChange& later) {
  for (const auto& field : changeable_crossing_fields())
    field.value.set(earlier.inputs, field.value.get(later.inputs));
  if (later.upgrade) earlier.upgrade = later.upgrade;
  return earlier;
}

const std::vector<std::string>& upgrade_words() {
  static const std::vector<std::string> words{"lights", "gates", "four_quadrant_gates", "channelization",
                                              "median_curb"};
  return words;
}

}  // namespace railrisk
