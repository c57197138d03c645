#include "railrisk/models/ballast/published.h"

#include <algorithm>
#include <cmath>

namespace railrisk {

namespace {

using BySpeed = std::array<double, 4>;  // At 250, 300, 350 and 400 km/h.

struct Columns {
  BySpeed baseline;
  BySpeed lowered;
};

/// Deng et al., Table 4, as printed: P3 at 400 km/h and P4 at 250 km/h rise when the ballast is lowered.
constexpr std::array<Columns, 4> table_4{{
    {{40, 65, 248, 354}, {1, 2, 23, 44}},
    {{39, 48, 53, 59}, {1, 1, 1, 2}},
    {{1, 4, 13, 18}, {1, 1, 1, 41}},
    {{0, 2, 24, 64}, {1, 1, 1, 14}},
}};

/// How far a value is on the way between two ends. What a change of units rounds off still counts as an end.
std::optional<double> share_between(double value, double from, double to) {
  constexpr double rounding = 1e-6;
  const double share = (value - from) / (to - from);
  if (!(share >= -rounding && share <= 1 + rounding)) return std::nullopt;
  return std::clamp(share, 0.0, 1.0);
}

double at_speed(const BySpeed& column, double share) {
  const double place = std::round(share * static_cast<double>(column.size() - 1) * 1e12) / 1e12;
  const std::size_t below = std::min(static_cast<std::size_t>(place), column.size() - 2);
  return std::lerp(column[below], column[below + 1], place - static_cast<double>(below));
}

}  // namespace

std::string_view name_of(BallastPosition position) {
  constexpr std::array<std::string_view, 4> names{"centre", "inside_rail", "outside_rail", "shoulder"};
  return names.at(static_cast<std::size_t>(position));
}

std::optional<double> ballast_per_train(Speed speed, const BallastProfile& profile, double length_m,
                                        BallastPosition position) {
  const auto fast = share_between(speed.kmh(), ballast_lowest_kmh, ballast_highest_kmh);
  const auto lowered = position == BallastPosition::Shoulder
                           ? share_between(profile.shoulder_height_m, ballast_highest_shoulder_m, 0)
                           : share_between(profile.bed_height_m, 0, ballast_lowest_bed_m);
  if (!fast || !lowered) return std::nullopt;
  const Columns& columns = table_4.at(static_cast<std::size_t>(position));
  return std::lerp(at_speed(columns.baseline, *fast), at_speed(columns.lowered, *fast), *lowered) *
         (length_m / ballast_table_length_m);
}

std::optional<WorstBallast> worst_ballast(Speed speed, const BallastProfile& profile, double length_m) {
  WorstBallast worst;
  for (const BallastPosition position : ballast_positions) {
    const auto particles = ballast_per_train(speed, profile, length_m, position);
    if (!particles) return std::nullopt;
    if (*particles > worst.per_train) worst = {position, *particles};
  }
  return worst;
}

}  // namespace railrisk
