#pragma once

// How many die in an accident in a tunnel, after Marchetta (2023), sections 3.4.2 and 4.3.4.
#include "railrisk/base/units.h"

namespace railrisk {

enum class TunnelHazard { Derailment, Collision, Fire };

/// The share of those on board who die in a serious one (Eqs. 4.8 and 4.10).
double derailment_lethality(Speed speed);
double collision_lethality(Speed speed);

/// Eq. 3.11, which gives mg/m3, converted to the ppm of the probit.
double carbon_monoxide_ppm(double fire_mw, double mg_per_mj, double smoke_speed_mps, double section_m2);

/// Eqs. 3.8 and 3.10. The probit's constants are for minutes, so the exposure is converted.
double carbon_monoxide_lethality(double ppm, double exposure_s);

/// Each is a probability of death for one person.
struct TunnelLethality {
  double derailment = 0;
  double collision = 0;
  double fire = 0;               ///< For those who can walk out.
  double fire_injured = 0;       ///< For those who must wait for rescue.
  double fire_second_train = 0;  ///< On a train that comes near the burning one.
};

/// What happens in a scenario. Nobody dies in one that is not serious.
struct TunnelAccident {
  TunnelHazard hazard = TunnelHazard::Derailment;
  bool serious = false;
  bool second_train = false;  ///< A collision always has one.
  bool fire = false;          ///< One that follows a derailment or a collision.
};

/// Eqs. 3.1 to 3.7 and 3.13. `injured_per_death` is k1. Never more than those on board.
double tunnel_fatalities(const TunnelAccident& accident, double passengers, const TunnelLethality& lethality,
                         double injured_per_death);

}  // namespace railrisk
