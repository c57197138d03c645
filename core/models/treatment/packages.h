#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace railrisk {

/// Bit i stands for measure i of a catalogue.
using MeasureSet = std::uint64_t;
inline constexpr std::size_t most_measures = 64;

constexpr MeasureSet measure_bit(std::size_t measure) { return MeasureSet{1} << measure; }
constexpr bool holds_measure(MeasureSet set, std::size_t measure) {
  return (set & measure_bit(measure)) != 0;
}

struct MeasureRule {
  MeasureSet needs = 0;
  MeasureSet excludes = 0;  ///< Stated on both measures.
};

/// Measures that are built together at one site.
struct MeasurePackage {
  MeasureSet measures = 0;
  MeasureSet replaces = 0;  ///< What its measures exclude, and so take the place of: gates replace lights.
  double cost = 0;
  double risk = 0;  ///< What is left with all of them in place.
};

/// A place whose risk depends on its own measures alone. A plan takes at most one of its packages.
struct TreatmentSite {
  double risk = 0;
  std::vector<MeasurePackage> packages;

  /// For a package, or for none.
  double cost_of(std::optional<std::size_t> package) const { return package ? packages[*package].cost : 0; }
  double risk_of(std::optional<std::size_t> package) const {
    return package ? packages[*package].risk : risk;
  }
};

/// Every set of the `offered` measures that the rules allow, but the empty one, without cost or risk yet.
/// A need is also met by a measure that is `in_place`. Throws Error if there are too many to try.
std::vector<MeasurePackage> allowed_packages(std::span<const MeasureRule> rules, MeasureSet offered,
                                             MeasureSet in_place);

/// Whether the risk falls by more than a rounding error.
bool lowers_risk(double from, double to);

/// The packages that leave less risk than every cheaper one, and than doing nothing. The cheapest first.
std::vector<std::size_t> efficient_packages(const TreatmentSite& site);

struct TreatmentPlan {
  std::vector<std::optional<std::size_t>> chosen;  ///< A package, or none, for each site.
  double cost = 0;
  double reduction = 0;
};

TreatmentPlan plan_of(std::span<const TreatmentSite> sites, std::vector<std::optional<std::size_t>> chosen);

/// Whether the cost is within the budget, allowing for the rounding of a sum.
constexpr bool fits_budget(double cost, double budget) { return cost <= budget * (1 + 1e-12); }

}  // namespace railrisk
