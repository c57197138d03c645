#pragma once

// Dindar and Kaewunruen's exposure of a region's turnouts to the climate of one zone.
// Guarantees: a share of nothing is unknown, not 0.
// Does not handle: measuring areas and lengths (core/network), or converting the unit of traffic.

#include <optional>

namespace railrisk {

/// The paper's figure for the United States.
inline constexpr double paper_miles_per_turnout = 1.18;

/// A part's share of the whole; unknown if the whole is nothing.
std::optional<double> exposure_weight(double part, double whole);

/// Weight × rail miles × traffic, with traffic in any unit that all regions share.
double zone_exposure(double weight, double region_track_m, double traffic);

/// The turnouts in a zone, if the track is spread evenly over the region and the turnouts over the track.
double assumed_turnouts(double weight, double region_track_m, double miles_per_turnout);

}  // namespace railrisk
