#pragma once

// The folders of core/models hold the mathematics, one model each. This header turns their results into map
// levels.
// Guarantees: a model works on plain values, with no files and no GIS library.
// Does not handle: reading inputs, geometry and result layers, which are in core/jobs.

#include <span>
#include <string>
#include <vector>

#include "railrisk/base/settings.h"

namespace railrisk {

/// Map levels run from 1 (very low) to 5 (very high); 0 means that the hazard is absent.
/// The sources set no map classes, so the breaks are ours, and are settings.
std::vector<SettingSpec> level_settings();

/// An index equal to a break takes the lower level.
int ata_level(double index, std::span<const double> breaks);

/// The level of a crossing that exists, so at least 1. A rate equal to a break takes the higher level.
int crossing_level(double accidents_per_year, std::span<const double> breaks);

}  // namespace railrisk
