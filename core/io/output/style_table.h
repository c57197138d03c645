#pragma once

#include <string>

#include "railrisk/base/result_table.h"
#include "railrisk/io/output/database.h"

// `layer_styles` is where QGIS keeps styles in a GeoPackage. Ours are signed with a checksum of their QML,
// so a style that the user saved, even over one of ours, is never touched.

namespace railrisk::output {

/// The first style becomes the default, unless the user has saved a default of their own.
void save_styles(Database& database, const ResultTable& table);

void remove_own_styles(Database& database, const std::string& layer);
void move_own_styles(Database& database, const std::string& layer, const std::string& new_name);

}  // namespace railrisk::output
