#pragma once

#include <array>

#include "railrisk/models/crossing/factors.h"

// The USDOT accident and severity formulas of 1987.

namespace railrisk {

/// FRA's constants of 2013, by device, which scale the formula to the national count of accidents.
inline constexpr std::array<double, 3> normalising_constants_2013{0.5086, 0.3106, 0.4846};
inline constexpr double least_normalising_constant = 0.001;
inline constexpr double greatest_normalising_constant = 100;

/// `a`: accidents a year from the crossing's features alone, before history and normalising.
double basic_accident_rate(const CrossingFactors& crossing);

/// The mean of the basic rate and the observed one, each weighted by its years. Not yet normalised.
double weigh_with_history(double basic_rate, AccidentCount history);

/// All trains less the switching ones. FRA's predictions follow from this, not from day plus night trains.
double through_trains(double trains, double switching_trains);

/// The probability that an accident kills someone.
double p_fatal(const CrossingFactors& crossing);

/// The probability that an accident kills or injures someone.
double p_casualty(const CrossingFactors& crossing);

}  // namespace railrisk
