#include "railrisk/models/crossing/upgrades.h"

namespace railrisk {

namespace {

// Implied by FRA's predictions for upgraded crossings.
constexpr double passive_to_lights = 0.70;
constexpr double passive_to_gates = 0.83;
constexpr double lights_to_gates = 0.69;

// 49 CFR 222, Appendix A, against ordinary gates.
constexpr double four_quadrant_gates = 0.82;
constexpr double channelization = 0.75;
constexpr double median_curb = 0.80;

std::optional<double> to_gates(Device device) {
  if (device == Device::Gates) return std::nullopt;
  return device == Device::Passive ? passive_to_gates : lights_to_gates;
}

double on_top_of_gates(Device device, double reduction) {
  return 1 - (1 - to_gates(device).value_or(0)) * (1 - reduction);
}

}  // namespace

std::optional<double> upgrade_reduction(Device device, bool four_quadrant, Upgrade upgrade) {
  if (device == Device::Gates && four_quadrant) return std::nullopt;
  switch (upgrade) {
    case Upgrade::Lights:
      return device == Device::Passive ? std::optional(passive_to_lights) : std::nullopt;
    case Upgrade::Gates:
      return to_gates(device);
    case Upgrade::FourQuadrantGates:
      return on_top_of_gates(device, four_quadrant_gates);
    case Upgrade::Channelization:
      return on_top_of_gates(device, channelization);
    case Upgrade::MedianCurb:
      return on_top_of_gates(device, median_curb);
  }
  return std::nullopt;
}

double after_upgrade(double per_year_today, Device device, bool four_quadrant, Upgrade upgrade) {
  return per_year_today * (1 - upgrade_reduction(device, four_quadrant, upgrade).value_or(0));
}

}  // namespace railrisk
