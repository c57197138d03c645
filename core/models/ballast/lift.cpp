#include "railrisk/models/ballast/lift.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

constexpr double gravity_mps2 = 9.80665;
/// Each block has a random stream of its own.
constexpr std::int64_t trials_per_block = 1 << 16;

double draw_positive(const BallastVariable& variable, std::mt19937_64& random) {
  constexpr int attempts = 1000;
  for (int i = 0; i < attempts; ++i) {
    if (const double value = variable.draw(random); value > 0) return value;
  }
  throw Error("The distribution of a particle's size or density gives next to no value above 0.");
}

double net_force_n(const BallastForces& forces, const BallastLoading& loading, std::mt19937_64& random) {
  const double weight = forces.weight_n.draw(random);
  const double interlock =
      forces.interlock_n ? forces.interlock_n->draw(random) : loading.interlock_share * weight;
  const double aerodynamic = loading.aerodynamic_factor * forces.aerodynamic_n.draw(random);
  return aerodynamic + forces.vibration_n.draw(random) - weight - interlock;
}

double net_force_n(const BallastParticle& particle, const BallastLoading& loading, std::mt19937_64& random) {
  const double size_m = draw_positive(particle.size_mm, random) / 1000;
  const double weight =
      size_m * size_m * size_m * draw_positive(particle.density_kg_m3, random) * gravity_mps2;
  const double coefficient = particle.wind_coefficient.draw(random);
  const double pressure = loading.aerodynamic_factor * particle.pressure_pa.draw(random);
  return size_m * size_m * coefficient * pressure +
         (particle.acceleration_g.draw(random) - 1 - loading.interlock_share) * weight;
}

double mean_resistance_n(const BallastForces& forces, double interlock_share) {
  const double weight = forces.weight_n.mean();
  return weight + (forces.interlock_n ? forces.interlock_n->mean() : interlock_share * weight);
}

}  // namespace

std::optional<double> exact_lift_probability(const BallastLoading& loading) {
  const auto* forces = std::get_if<BallastForces>(&loading.variables);
  if (!forces || !forces->weight_n.is_normal() || !forces->aerodynamic_n.is_normal() ||
      !forces->vibration_n.is_normal() || (forces->interlock_n && !forces->interlock_n->is_normal())) {
    return std::nullopt;
  }
  const double weight_sd = forces->weight_n.normal_sd();
  const double resistance_sd = forces->interlock_n ? std::hypot(weight_sd, forces->interlock_n->normal_sd())
                                                   : (1 + loading.interlock_share) * weight_sd;
  const double sd = std::hypot(resistance_sd, loading.aerodynamic_factor * forces->aerodynamic_n.normal_sd(),
                               forces->vibration_n.normal_sd());
  const double mean = loading.aerodynamic_factor * forces->aerodynamic_n.mean() + forces->vibration_n.mean() -
                      mean_resistance_n(*forces, loading.interlock_share);
  if (sd == 0) return mean > 0 ? 1 : 0;
  return std::erfc(-mean / sd / std::numbers::sqrt2) / 2;
}

bool lifts_without_wind(const BallastLoading& loading) {
  if (const auto* forces = std::get_if<BallastForces>(&loading.variables)) {
    return forces->vibration_n.mean() > mean_resistance_n(*forces, loading.interlock_share);
  }
  return std::get<BallastParticle>(loading.variables).acceleration_g.mean() > 1 + loading.interlock_share;
}

std::int64_t simulate_lifts(const BallastLoading& loading, std::int64_t trials, std::uint32_t seed,
                            Feedback& feedback) {
  std::vector<std::int64_t> lifts((trials + trials_per_block - 1) / trials_per_block);
  parallel_for(lifts.size(), feedback, [&](std::size_t block) {
    std::seed_seq seeds{seed, static_cast<std::uint32_t>(block)};
    std::mt19937_64 random(seeds);
    const std::int64_t count =
        std::min(trials_per_block, trials - static_cast<std::int64_t>(block) * trials_per_block);
    const auto count_lifts = [&](const auto& variables) {
      std::int64_t lifted = 0;
      for (std::int64_t i = 0; i < count; ++i) lifted += net_force_n(variables, loading, random) > 0 ? 1 : 0;
      return lifted;
    };
    lifts[block] = std::visit(count_lifts, loading.variables);
  });
  return std::accumulate(lifts.begin(), lifts.end(), std::int64_t{0});
}

}  // namespace railrisk
