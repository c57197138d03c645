#include "railrisk/models/intrusion/lateral_travel.h"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>

namespace railrisk {

namespace {

constexpr boost::math::policies::policy<boost::math::policies::promote_double<false>> in_doubles;

struct Gamma {
  double shape;
  double scale_m;
};

Gamma travel_at(Speed speed) {
  const double mph = std::min(speed.mph(), lateral_travel_top_mph);
  const double mean_m = (30.7 + 0.29 * mph) * metres_per_foot;
  const double variation = 0.52 + 0.004 * mph;
  return {1 / (variation * variation), mean_m * variation * variation};
}

}  // namespace

bool above_lateral_travel_data(Speed speed) { return speed.mph() > lateral_travel_top_mph + 1e-6; }

double reach_probability(Speed speed, double distance_m) {
  const Gamma travel = travel_at(speed);
  return boost::math::gamma_q(travel.shape, distance_m / travel.scale_m, in_doubles);
}

double distance_reached_m(Speed speed, double probability) {
  const Gamma travel = travel_at(speed);
  return travel.scale_m * boost::math::gamma_q_inv(travel.shape, probability, in_doubles);
}

}  // namespace railrisk
