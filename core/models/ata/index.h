#pragma once

// The risk index of Saat and Barkan, "Hazards Associated with HSR Operations Adjacent to Conventional
// Tracks - Enhanced Literature Review Part II: Best Practices" (DOT/FRA/ORD-19/28), Appendix D.
// A value that equals a table's limit on paper stays in its class, whatever the rounding. The index ranks
// places and is no probability. Finding the neighbours and their spacing is for core/network.
#include <array>

#include "railrisk/base/settings.h"
#include "railrisk/models/ata/track.h"

namespace railrisk {

/// Of one track against another, by at least 10 ft.
enum class Height : std::uint8_t { Lower, Level, Higher };

/// In the order of the enum.
const std::vector<std::string>& height_words();

Height height_class(double above_the_other_m);
Height opposite(Height height);

/// The upper limits of the spacing classes (Table D-3), and last the distance at which tracks stop being
/// adjacent (section 3.7).
inline constexpr std::array<double, 5> spacing_limits_m{15 * metres_per_foot, 30 * metres_per_foot,
                                                        55 * metres_per_foot, 80 * metres_per_foot,
                                                        200 * metres_per_foot};

/// From 0, the closest, to 4.
int spacing_class(double spacing_m);

/// Whose traffic decides whether a train is present. The report's text and its worked example differ.
enum class PresenceFrom : std::uint8_t { Adjacent, Initiating };

SettingSpec presence_setting();
PresenceFrom presence_from(const Settings& settings);

struct AccidentScore {
  double track_class, traffic, signalling;
  double total;
  int level;
};

struct IntrusionScore {
  double spacing, alignment, elevation, structure, containment, speed;
  double total;
  int level;
};

struct PresenceScore {
  double idw, traffic, control, speed;
  double total;
  int level;
};

struct ConsequenceScore {
  double equipment, speed, containment, hazmat;
  double total;
  int level;
};

struct PairScore {
  AccidentScore accident;
  IntrusionScore intrusion;
  PresenceScore presence;
  ConsequenceScore consequence;
  int probability_level;
  int index;
};

AccidentScore score_accident(const AtaTrack& track);

/// For a train that derails on `from`, beside `to`. `height` is that of `from`.
PairScore score_pair(const AtaTrack& from, const AtaTrack& to, double spacing_m, Height height,
                     PresenceFrom presence);

/// What holds a derailed train back. Table D-9 has one factor for them together.
inline constexpr AtaInputs containment_inputs{AtaInput::Barrier, AtaInput::GuardRail, AtaInput::Parapet};

/// The inputs of each track that score_pair() reads.
AtaInputs inputs_of_initiating(PresenceFrom presence);
AtaInputs inputs_of_intruded(PresenceFrom presence);

}  // namespace railrisk
