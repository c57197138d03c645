#include "railrisk/models/exposure/exposure.h"

#include "railrisk/base/units.h"

namespace railrisk {

std::optional<double> exposure_weight(double part, double whole) {
  if (whole <= 0) return std::nullopt;
  return part / whole;
}

double zone_exposure(double weight, double region_track_m, double traffic) {
  return weight * region_track_m / metres_per_mile * traffic;
}

double assumed_turnouts(double weight, double region_track_m, double miles_per_turnout) {
  return weight * region_track_m / metres_per_mile / miles_per_turnout;
}

}  // namespace railrisk
