#pragma once

#include <optional>
#include <vector>

#include "railrisk/io/fields/crs_check.h"
#include "railrisk/io/fields/source_table.h"

namespace railrisk {

/// What is known about where a layer's coordinates come from.
struct Placing {
  const InputSpec& spec;
  CheckedCrs declared;
  bool named_degrees = false;  ///< They are from columns named longitude and latitude.
};

struct Placement {
  Crs crs;
  bool crs_assumed = false;
  std::string warning;
};

/// Leaves each of `rows` with usable geometry of the input's kind. A line or polygon without any is taken out
/// of `rows`; a point or a table's row stays, without a position. Throws Error if the coordinates do not fit
/// their CRS, or have none and cannot be degrees.
Placement place_rows(const Placing& placing, VectorLayer& layer, Rows& rows,
                     std::vector<RowProblem>& problems);

/// A vertex at which to show a finding.
std::optional<Point> position_of(const Geometry& geometry);

}  // namespace railrisk
