#pragma once

#include <memory>

#include "railrisk/io/fields/records.h"
#include "railrisk/network/polygons/polygon_zones.h"

namespace railrisk {

/// What becomes of a polygon without a name.
enum class Unnamed { LeftOut, Numbered };

/// Polygon features gathered by name, in the order of the names.
struct NamedPolygons {
  Records records;
  std::vector<std::vector<std::size_t>> rows;  ///< The records of each name.
  std::vector<MultiPolygon> outlines;          ///< Repaired and joined, but else as they were drawn.
  std::unique_ptr<PolygonZones> map;
};

/// Repairs and joins the features, and reports those that are invalid, unnamed or overlap. Throws Error.
NamedPolygons gather_polygons(Records records, std::string_view name_field, Unnamed unnamed,
                              Findings& findings, Feedback& feedback);

}  // namespace railrisk
