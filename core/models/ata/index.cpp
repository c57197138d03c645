#include "railrisk/models/ata/index.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace railrisk {

namespace {

/// A value that equals a limit on paper must not pass it by a rounding error.
constexpr double rounding = 1e-9;

bool above(double value, double limit) { return value > limit * (1 + rounding); }
bool below(double value, double limit) { return value < limit * (1 - rounding); }

int limits_passed(double value, std::span<const double> limits) {
  int passed = 0;
  for (const double limit : limits) passed += above(value, limit) ? 1 : 0;
  return passed;
}

using LevelLimits = std::array<double, 4>;
constexpr LevelLimits accident_levels{3, 10, 20, 45};      // Table D-2
constexpr LevelLimits intrusion_levels{2, 3, 5, 10};       // Table D-10
constexpr LevelLimits presence_levels{3, 6, 12, 24};       // Table D-12
constexpr LevelLimits consequence_levels{3, 6, 10, 15};    // Table D-14
constexpr LevelLimits probability_levels{10, 20, 30, 50};  // Table D-15

int level_of(double score, const LevelLimits& limits) { return 1 + limits_passed(score, limits); }

/// Under 20 MGT, under 40, up to 60, and more. Both tables score a passenger line like the last.
std::size_t traffic_band(const AtaTrack& track) {
  if (track.passenger_only || above(track.mgt, 60)) return 3;
  return below(track.mgt, 20) ? 0 : below(track.mgt, 40) ? 1 : 2;
}

/// Low, medium, high.
std::size_t speed_band(const AtaTrack& track) {
  const double mph = track.speed.mph();
  return below(mph, 40) ? 0 : above(mph, 70) ? 2 : 1;
}

// Table D-9
IntrusionScore score_intrusion(const AtaTrack& track, double spacing_m, Height height, bool barrier) {
  static constexpr std::array by_spacing{5.0, 3.0, 2.0, 1.5, 1.0};
  static constexpr std::array by_alignment{1.0, 1.1, 1.5, 1.7};
  static constexpr std::array by_height{0.7, 1.0, 1.3};
  static constexpr std::array by_structure{1.0, 1.1, 1.2, 1.3};
  static constexpr std::array by_containment{1.0, 0.9, 0.8, 0.7, 0.6, 0.5};
  static constexpr std::array by_speed{1.0, 1.2, 1.4};
  IntrusionScore s{
      .spacing = by_spacing[spacing_class(spacing_m)],
      .alignment = by_alignment[(track.curved ? 2 : 0) + (track.on_gradient ? 1 : 0)],
      .elevation = by_height[static_cast<std::size_t>(height)],
      .structure = by_structure[static_cast<std::size_t>(track.structure)],
      .containment = by_containment[(barrier ? 3 : 0) + (track.guard_rail ? 1 : 0) + (track.parapet ? 1 : 0)],
      .speed = by_speed[speed_band(track)]};
  s.total = s.spacing * s.alignment * s.elevation * s.structure * s.containment * s.speed;
  s.level = level_of(s.total, intrusion_levels);
  return s;
}

// Table D-11
PresenceScore score_presence(const AtaTrack& track) {
  static constexpr std::array by_traffic{1.0, 1.3, 1.6, 2.0};
  static constexpr std::array by_control{1.0, 2.0, 3.0};
  static constexpr std::array by_speed{1.0, 2.0, 3.0};
  PresenceScore s{.idw = track.idw ? 1.0 : 2.0,
                  .traffic = by_traffic[traffic_band(track)],
                  .control = by_control[static_cast<std::size_t>(track.control)],
                  .speed = by_speed[speed_band(track)]};
  s.total = s.idw * s.traffic * s.control * s.speed;
  s.level = level_of(s.total, presence_levels);
  return s;
}

// Table D-13
ConsequenceScore score_consequence(const AtaTrack& from, const AtaTrack& to, bool barrier) {
  static constexpr std::array by_speed{1.0, 2.0, 3.0};
  const bool traditional = from.equipment == Equipment::Traditional || to.equipment == Equipment::Traditional;
  ConsequenceScore s{.equipment = traditional ? 2.0 : 1.0,
                     .speed = by_speed[speed_band(from)],
                     .containment = barrier ? 1.0 : 2.0,
                     .hazmat = from.hazmat || to.hazmat ? 2.0 : 1.0};
  s.total = s.equipment * s.speed * s.containment * s.hazmat;
  s.level = level_of(s.total, consequence_levels);
  return s;
}

constexpr AtaInputs presence_inputs{AtaInput::Idw, AtaInput::Mgt, AtaInput::Control, AtaInput::Speed};
constexpr AtaInputs shared_inputs{AtaInput::Kind,    AtaInput::Spacing,   AtaInput::Elevation,
                                  AtaInput::Barrier, AtaInput::Equipment, AtaInput::Hazmat};

}  // namespace

const std::vector<std::string>& height_words() {
  static const std::vector<std::string> words{"lower", "level", "higher"};
  return words;
}

SettingSpec presence_setting() {
  return {.key = "ata.presence_from",
          .default_value = "adjacent",
          .help =
              "Whose traffic gives the train presence score: the adjacent track's, as in the report's text, "
              "or the initiating track's, as in its worked example.",
          .choices = {"adjacent", "initiating"}};
}

PresenceFrom presence_from(const Settings& settings) {
  return static_cast<PresenceFrom>(settings.choice("ata.presence_from"));
}

Height height_class(double above_the_other_m) {
  // Less a rounding error: heights may have been stored as floats.
  constexpr double ten_feet_m = 10 * metres_per_foot - 1e-4;
  if (std::abs(above_the_other_m) < ten_feet_m) return Height::Level;
  return above_the_other_m > 0 ? Height::Higher : Height::Lower;
}

Height opposite(Height height) {
  return height == Height::Level ? height : height == Height::Lower ? Height::Higher : Height::Lower;
}

int spacing_class(double spacing_m) { return limits_passed(spacing_m, std::span(spacing_limits_m).first(4)); }

// Table D-1
AccidentScore score_accident(const AtaTrack& track) {
  static constexpr std::array by_class{16.0, 8.0, 8.0, 4.0, 2.0, 1.0};
  static constexpr std::array by_traffic{4.0, 2.0, 1.4, 1.0};
  AccidentScore s{.track_class = by_class[std::clamp<std::size_t>(track.track_class, 1, 6) - 1],
                  .traffic = by_traffic[traffic_band(track)],
                  .signalling = track.signalled ? 1.0 : 1.5};
  s.total = s.track_class * s.traffic * s.signalling;
  s.level = level_of(s.total, accident_levels);
  return s;
}

PairScore score_pair(const AtaTrack& from, const AtaTrack& to, double spacing_m, Height height,
                     PresenceFrom presence) {
  const bool barrier = from.barrier || to.barrier;
  PairScore s{.accident = score_accident(from),
              .intrusion = score_intrusion(from, spacing_m, height, barrier),
              .presence = score_presence(presence == PresenceFrom::Adjacent ? to : from),
              .consequence = score_consequence(from, to, barrier)};
  s.probability_level = level_of(s.accident.level * s.intrusion.level * s.presence.level, probability_levels);
  s.index = s.probability_level * s.consequence.level;
  return s;
}

AtaInputs inputs_of_initiating(PresenceFrom presence) {
  constexpr AtaInputs own{AtaInput::TrackClass, AtaInput::Mgt,        AtaInput::Signalled,
                          AtaInput::Curved,     AtaInput::OnGradient, AtaInput::Structure,
                          AtaInput::GuardRail,  AtaInput::Parapet,    AtaInput::Speed};
  return own | shared_inputs | (presence == PresenceFrom::Initiating ? presence_inputs : AtaInputs{});
}

AtaInputs inputs_of_intruded(PresenceFrom presence) {
  return shared_inputs | (presence == PresenceFrom::Adjacent ? presence_inputs : AtaInputs{});
}

}  // namespace railrisk
