#include "railrisk/models/ata/defaults.h"

#include <algorithm>

#include "railrisk/models/ata/track_class.h"
#include "railrisk/models/ata/track_fields.h"

namespace railrisk {

namespace {

std::string key_of(std::size_t kind, std::string_view name) {
  return "defaults." + kind_words()[kind] + "." + std::string(name);
}

void resolve_class(const TrackInputs& inputs, TrackKind kind, int fallback, AtaTrack& track) {
  int track_class = fallback;
  if (const std::optional<Speed> speed = inputs.max_speed ? inputs.max_speed : inputs.avg_speed) {
    const int needed = lowest_class_for(*speed, track.passenger_only);
    track_class = kind == TrackKind::Main ? needed : std::max(needed, fallback);
    track.lowest_class = static_cast<std::uint8_t>(lowest_class_for(*speed, true));
  }
  track.track_class = static_cast<std::uint8_t>(inputs.track_class.value_or(track_class));
}

void resolve_signalling(const TrackInputs& inputs, const KindDefaults& defaults, AtaTrack& track) {
  if (inputs.control) {
    track.control = *inputs.control;
    track.signalled = inputs.signalled.value_or(track.control != Control::Dark);
    track.assumed.set(AtaInput::Signalled, false);
  } else if (inputs.signalled == false) {
    track.control = Control::Dark;
    track.assumed.set(AtaInput::Control, false);
  } else {
    const bool contradicted = inputs.signalled && defaults.control == Control::Dark;
    track.control = contradicted ? Control::Typical : defaults.control;
    track.signalled = inputs.signalled.value_or(defaults.signalled);
  }
}

}  // namespace

std::vector<SettingSpec> track_default_settings() { return default_settings_of(track_fields()); }

TrackDefaults track_defaults(const Settings& settings) {
  TrackDefaults defaults{.kind = static_cast<TrackKind>(settings.choice("defaults.kind")),
                         .spacing_m = settings.number("defaults.spacing_m")};
  for (const TrackField& field : track_fields()) {
    if (field.default_value && field.used) field.used.set(defaults.others, default_of(field.spec, settings));
  }
  for (std::size_t kind = 0; kind < defaults.by_kind.size(); ++kind) {
    defaults.by_kind[kind] = {.track_class = settings.whole(key_of(kind, "track_class")),
                              .mgt = settings.number(key_of(kind, "mgt")),
                              .speed = Speed::from_mph(settings.number(key_of(kind, "speed_mph"))),
                              .signalled = settings.flag(key_of(kind, "signalled")),
                              .control = static_cast<Control>(settings.choice(key_of(kind, "control")))};
  }
  return defaults;
}

AtaTrack with_defaults(const TrackInputs& inputs, const TrackDefaults& defaults) {
  const TrackKind kind = inputs.kind.value_or(defaults.kind);
  const KindDefaults& of_kind = defaults.by_kind[static_cast<std::size_t>(kind)];
  AtaTrack track = defaults.others;
  track.mgt = of_kind.mgt;
  track.speed = of_kind.speed;
  track.passenger_only = inputs.passenger_only.value_or(false);
  track.assumed.set(AtaInput::Kind, !inputs.kind);

  for (const TrackField& field : track_fields()) {
    if (!field.used) continue;
    const FieldValue given = field.given.get(inputs);
    field.used.set(track, given);
    if (field.mark) track.assumed.set(*field.mark, !is_known(given));
  }

  const auto follows = [&track](AtaInput input, auto& value, auto from_others) {
    value = from_others;
    track.assumed.set(input, false);
  };
  if (track.passenger_only) {
    follows(AtaInput::Mgt, track.mgt, inputs.mgt.value_or(0));
    follows(AtaInput::Hazmat, track.hazmat, inputs.hazmat.value_or(false));
  }
  if (inputs.avg_speed) follows(AtaInput::Speed, track.speed, *inputs.avg_speed);
  if (inputs.barrier) track.barrier = inputs.barrier == Barrier::Both;
  resolve_class(inputs, kind, of_kind.track_class, track);
  resolve_signalling(inputs, of_kind, track);
  return track;
}

}  // namespace railrisk
