#pragma once

#include "railrisk/io/fields/crs_check.h"
#include "railrisk/io/fields/source_table.h"

namespace railrisk {

/// Throws Error if a line, or all of them together, are longer than limits.h allows. A few vertices can span
/// millions of kilometres, and the work that follows grows with the length.
void check_line_lengths(const VectorLayer& layer, const Rows& rows, const CheckedCrs& crs);

/// The same for polygons. Only long edges count, as a detailed coast may be of any length.
void check_border_lengths(const VectorLayer& layer, const Rows& rows, const CheckedCrs& crs);

}  // namespace railrisk
