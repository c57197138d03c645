#pragma once

// How often trains derail (accident_rates.h), and how likely a derailment is to reach another track.
// Guarantees: the model of lateral travel is not extrapolated above the speeds in its data.
// Does not handle: yards, since the rates are those of US main lines, or barriers between the tracks.

#include "railrisk/base/units.h"

// How far derailed vehicles travel to one side: the gamma model of English, Highan and Bagheri, as given by
// Saat and Barkan, DOT/FRA/ORD-19/28.

namespace railrisk {

/// The model's data hold no faster trains, so a higher speed counts as this one.
inline constexpr double lateral_travel_top_mph = 80;

bool above_lateral_travel_data(Speed speed);

/// That a derailment reaches further than `distance_m`.
double reach_probability(Speed speed, double distance_m);

/// The distance that a derailment passes with this probability, which lies between 0 and 1.
double distance_reached_m(Speed speed, double probability);

}  // namespace railrisk
