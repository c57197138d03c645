#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "railrisk/io/output/database.h"
#include "railrisk/io/output/geometry_blob.h"

namespace railrisk::output {

struct IndexEntry {
  Box<float> box;
  std::uint32_t id = 0;  ///< A feature id, from 1.
};

/// The smallest box in single precision that holds `box`.
Box<float> rounded_outward(const Box<double>& box);

/// Fills the new, empty SQLite R-tree `name`. The nodes are packed here and written to the tree's own
/// tables, which is many times faster than inserting entries. SQLite edits the result like any other tree.
void pack_rtree(Database& database, const std::string& name, std::vector<IndexEntry> entries,
                Feedback& feedback);

}  // namespace railrisk::output
