#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "railrisk/base/units.h"

// Deng, Liu, Jing and Bian, "Probabilistic risk analysis of flying ballast hazard on high-speed rail lines".

namespace railrisk {

/// The paper's points P1 to P4.
enum class BallastPosition { Centre, InsideRail, OutsideRail, Shoulder };

inline constexpr std::array ballast_positions{BallastPosition::Centre, BallastPosition::InsideRail,
                                              BallastPosition::OutsideRail, BallastPosition::Shoulder};

/// "centre", "inside_rail", "outside_rail" or "shoulder"
std::string_view name_of(BallastPosition position);

// What Table 4 covers.
inline constexpr double ballast_table_length_m = 728;
inline constexpr double ballast_lowest_kmh = 250;
inline constexpr double ballast_highest_kmh = 400;
inline constexpr double ballast_lowest_bed_m = -0.04;
inline constexpr double ballast_highest_shoulder_m = 0.15;

/// Heights above the top of the sleepers. The defaults are the paper's baseline.
struct BallastProfile {
  double bed_height_m = 0;
  double shoulder_height_m = ballast_highest_shoulder_m;
};

/// Particles that one train lifts at a position over a length of ballasted track: Table 4, linear between its
/// speeds and heights. The shoulder depends on the shoulder's height, and the other positions on the bed's.
/// No value where the speed or that height is outside the table.
std::optional<double> ballast_per_train(Speed speed, const BallastProfile& profile, double length_m,
                                        BallastPosition position = BallastPosition::Centre);

struct WorstBallast {
  BallastPosition position = BallastPosition::Centre;
  double per_train = 0;
};

/// Mostly the centre, but a high shoulder beside a lowered bed can be worse. No value unless all four have
/// one.
std::optional<WorstBallast> worst_ballast(Speed speed, const BallastProfile& profile, double length_m);

}  // namespace railrisk
