#include "railrisk/models/ata/defaults.h"

#include <algorithm>

#include "railrisk/models/ata/track_class.h"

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
  track.assumed.set(AtaInput::TrackClass, !inputs.track_class);
}

void resolve_signalling(const TrackInputs& inputs, const KindDefaults& defaults, AtaTrack& track) {
  if (inputs.control) {
    track.control = *inputs.control;
    track.signalled = inputs.signalled.value_or(track.control != Control::Dark);
  } else if (inputs.signalled == false) {
    track.control = Control::Dark;
    track.signalled = false;
  } else {
    const bool contradicted = inputs.signalled && defaults.control == Control::Dark;
    track.control = contradicted ? Control::Typical : defaults.control;
    track.signalled = inputs.signalled.value_or(defaults.signalled);
    track.assumed.set(AtaInput::Control);
    track.assumed.set(AtaInput::Signalled, !inputs.signalled);
  }
}

}  // namespace

std::vector<SettingSpec> track_default_settings() {
  std::vector<SettingSpec> specs{
      {.key = "defaults.kind",
       .default_value = "main",
       .help = "The kind of a track that gives none.",
       .choices = kind_words()},
      {.key = "defaults.spacing_m",
       .default_value = 4.2672,
       .help = "Between the tracks of a centre line (14 ft).",
       .min = 2.5,
       .max = 60.96},
      {.key = "defaults.equipment",
       .default_value = "traditional",
       .help = "The strength of the rolling stock.",
       .choices = equipment_words()},
      {.key = "defaults.hazmat",
       .default_value = true,
       .help = "Hazardous materials are carried, unless the track is passenger only."},
      {.key = "defaults.idw",
       .default_value = false,
       .help = "There is an intrusion detection and warning system."},
      {.key = "defaults.barrier", .default_value = false, .help = "There is a barrier on both sides."},
      {.key = "defaults.guard_rail", .default_value = false, .help = "There is a guard rail."},
      {.key = "defaults.parapet", .default_value = false, .help = "There is a parapet."},
      {.key = "defaults.structure",
       .default_value = "none",
       .help = "Structures beside the track.",
       .choices = structure_words()},
      {.key = "defaults.curved",
       .default_value = false,
       .help = "The track is curved, where its geometry is too coarse to tell."},
      {.key = "defaults.on_gradient",
       .default_value = false,
       .help = "The track is on a gradient, where no DEM can tell."},
  };
  struct Row {
    double track_class, mgt, mph;
    bool signalled;
  };
  constexpr std::array<Row, 4> rows{
      {{4, 30, 60, true}, {2, 10, 25, true}, {1, 10, 10, false}, {1, 10, 10, false}}};
  for (std::size_t kind = 0; kind < rows.size(); ++kind) {
    const Row& row = rows[kind];
    const char* class_help = kind == 0 ? "FRA class, where the speed is unknown too."
                                       : "FRA class, unless the speed needs a higher one.";
    specs.insert(specs.end(), {
                                  {.key = key_of(kind, "track_class"),
                                   .default_value = row.track_class,
                                   .help = class_help,
                                   .min = 1,
                                   .max = 9,
                                   .whole = true},
                                  {.key = key_of(kind, "mgt"),
                                   .default_value = row.mgt,
                                   .help = "Million gross tons a year on one track.",
                                   .min = 0,
                                   .max = 1000},
                                  {.key = key_of(kind, "speed_mph"),
                                   .default_value = row.mph,
                                   .help = "Train speed.",
                                   .min = 1,
                                   .max = 400},
                                  {.key = key_of(kind, "signalled"),
                                   .default_value = row.signalled,
                                   .help = "The track has signals."},
                                  {.key = key_of(kind, "control"),
                                   .default_value = row.signalled ? "typical" : "dark",
                                   .help = "Train control.",
                                   .choices = control_words()},
                              });
  }
  return specs;
}

TrackDefaults track_defaults(const Settings& settings) {
  TrackDefaults defaults{
      .kind = static_cast<TrackKind>(settings.choice("defaults.kind")),
      .spacing_m = settings.number("defaults.spacing_m"),
      .others = {.idw = settings.flag("defaults.idw"),
                 .equipment = static_cast<Equipment>(settings.choice("defaults.equipment")),
                 .hazmat = settings.flag("defaults.hazmat"),
                 .barrier = settings.flag("defaults.barrier"),
                 .guard_rail = settings.flag("defaults.guard_rail"),
                 .parapet = settings.flag("defaults.parapet"),
                 .structure = static_cast<Structure>(settings.choice("defaults.structure")),
                 .curved = settings.flag("defaults.curved"),
                 .on_gradient = settings.flag("defaults.on_gradient")}};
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

  const auto take = [&track](AtaInput input, auto& value, const auto& given) {
    if (given) value = *given;
    track.assumed.set(input, !given);
  };
  const bool passenger = track.passenger_only;
  take(AtaInput::Mgt, track.mgt, passenger ? inputs.mgt.value_or(0) : inputs.mgt);
  take(AtaInput::Hazmat, track.hazmat, passenger ? inputs.hazmat.value_or(false) : inputs.hazmat);
  take(AtaInput::Speed, track.speed, inputs.avg_speed ? inputs.avg_speed : inputs.max_speed);
  take(AtaInput::Idw, track.idw, inputs.idw);
  take(AtaInput::Equipment, track.equipment, inputs.equipment);
  take(AtaInput::Barrier, track.barrier,
       inputs.barrier ? std::optional(inputs.barrier == Barrier::Both) : std::nullopt);
  take(AtaInput::GuardRail, track.guard_rail, inputs.guard_rail);
  take(AtaInput::Parapet, track.parapet, inputs.parapet);
  take(AtaInput::Structure, track.structure, inputs.structure);
  take(AtaInput::Curved, track.curved, inputs.curved);
  take(AtaInput::OnGradient, track.on_gradient, inputs.on_gradient);
  resolve_class(inputs, kind, of_kind.track_class, track);
  resolve_signalling(inputs, of_kind, track);
  return track;
}

}  // namespace railrisk
