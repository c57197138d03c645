#pragma once

// A track's derailments before any record: the national rates of accident_rates.h, times the ratios of the
// same report's Table D-1.
#include "railrisk/models/ata/track.h"
#include "railrisk/models/intrusion/accident_rates.h"

namespace railrisk {

/// The ratios are against this track, which we take to have the national rate.
inline constexpr AtaTrack national_average_track{.mgt = 30, .track_class = 4, .signalled = true};

/// The ratio for tonnage applies to freight trains, and is interpolated between the middles of the table's
/// bands, so that more traffic never gives fewer derailments.
double derailments_by_ratios(TrainMiles miles, const AtaTrack& track);

/// What a change of track class multiplies the derailments by.
double class_change_ratio(int before, int after);

/// The gamma shapes of the true rate over that figure: for a stretch of track, and for a whole network.
/// docs/models/derailments.md says how they were measured.
inline constexpr double stretch_rate_shape = 0.7;
inline constexpr double network_rate_shape = 2.5;

}  // namespace railrisk
