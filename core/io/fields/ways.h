#pragma once

// OpenStreetMap does not say on a crossing's node what it crosses: only the line through it tells.

#include <optional>
#include <string>
#include <vector>

#include "railrisk/io/fields/source_table.h"
#include "railrisk/io/input.h"

namespace railrisk {

struct Way {
  Line line;
  std::string why_not_kept;  ///< Empty for a track that is assessed.
};

struct Ways {
  Crs crs;
  std::vector<Way> all;
};

/// The lines of the rows that an allow-list has reported.
std::vector<Way> ways_not_kept(const VectorLayer& layer, const std::vector<RowProblem>& problems);

/// The tracks, kept or not, that the file of an input holds beside its points. Unknown if it holds no lines
/// that an OpenStreetMap preset fits.
std::optional<Ways> read_ways_beside(const Input& points, const Settings& settings, const Feedback& feedback);

}  // namespace railrisk
