#pragma once

#include "railrisk/base/result_table.h"
#include "railrisk/io/output/database.h"

namespace railrisk::output {

/// Adds the table to a GeoPackage as a new layer, with its extent, feature count and spatial index.
void write_layer(Database& database, const ResultTable& table, Feedback& feedback);

}  // namespace railrisk::output
