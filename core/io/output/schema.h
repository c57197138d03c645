#pragma once

#include <string>

#include "railrisk/io/output/database.h"

// The tables and triggers that the GeoPackage standard (OGC 12-128) and GDAL expect around a layer.

namespace railrisk::output {

/// Makes an empty database a GeoPackage, and adds to an existing one the catalogue tables that it lacks.
void create_catalogue(Database& database);

/// The name of a layer's spatial index.
std::string rtree_name(const std::string& layer);

/// Lists a filled table as a layer without geometry, with its number of rows.
void list_layer(Database& database, const std::string& layer, const std::string& description,
                std::size_t rows);

/// The triggers that keep the feature count and the spatial index right when others edit the layer. They
/// call functions that only a GIS has, so they come after the rows.
void create_triggers(Database& database, const std::string& layer);

/// Removes a layer with its index. What users have noted about it in the file stays if it `returns`.
void drop_layer(Database& database, const std::string& layer, bool returns);

void rename_layer(Database& database, const std::string& layer, const std::string& new_name);

}  // namespace railrisk::output
