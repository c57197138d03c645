#pragma once

// Flying ballast: the probability that a high-speed train lifts a particle, and how many it lifts.
// Guarantees: a simulation gives the same count for the same seed, with any number of threads.
// Does not handle: damage from lifted ballast, or variables that depend on each other.

#include <cstdint>
#include <optional>
#include <variant>

#include "railrisk/base/feedback.h"
#include "railrisk/models/ballast/variable.h"

// Whether a train lifts a particle: Deng et al., Eqs. 2 and 8 and Fig. 5. All variables are independent.

namespace railrisk {

/// Fig. 5: the forces themselves are drawn.
struct BallastForces {
  BallastVariable weight_n;
  BallastVariable aerodynamic_n;
  BallastVariable vibration_n;
  std::optional<BallastVariable> interlock_n;  ///< If unknown, a share of the weight that was drawn.
};

/// Eq. 8: the forces follow from a cube's size. Size and density must have means above 0; a draw of either
/// that is not above 0 is drawn again.
struct BallastParticle {
  BallastVariable size_mm;
  BallastVariable density_kg_m3;
  BallastVariable wind_coefficient;
  BallastVariable pressure_pa;
  BallastVariable acceleration_g;
};

struct BallastLoading {
  std::variant<BallastForces, BallastParticle> variables;
  double interlock_share = 0.1;   ///< Of the weight.
  double aerodynamic_factor = 1;  ///< Carries the aerodynamic force to another speed.
};

/// Φ(μ/σ) of the net force. No value unless the loading is of forces that are all normal.
std::optional<double> exact_lift_probability(const BallastLoading& loading);

/// Whether the mean vibration overcomes the mean weight and interlock with no wind at all.
bool lifts_without_wind(const BallastLoading& loading);

/// How many of the trials lift their particle. It depends on the seed, and not on the number of threads.
std::int64_t simulate_lifts(const BallastLoading& loading, std::int64_t trials, std::uint32_t seed,
                            Feedback& feedback);

}  // namespace railrisk
