#pragma once

#include <string>

#include "railrisk/base/chart.h"

namespace railrisk {

/// The stored form of a chart, which carries its format version.
std::string chart_to_json(const Chart& chart);

/// Throws Error if the text is no chart, or one of a newer format.
Chart chart_from_json(const std::string& json);

}  // namespace railrisk
