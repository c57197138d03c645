#pragma once

// core/io reads vectors and tables (source/), translates their columns into our fields (fields/), writes
// results (output/) and reads them back (results/).
// Guarantees: a file and a QGIS layer both arrive as a VectorLayer, so the same rules translate both.
// Does not handle: rasters (raster/), or inputs that do not fit in memory.

#include <cstdint>
#include <string>
#include <vector>

#include "railrisk/base/column.h"
#include "railrisk/base/feedback.h"
#include "railrisk/base/findings.h"
#include "railrisk/base/geometry.h"
#include "railrisk/io/input_spec.h"

namespace railrisk {

/// A layer or table as its source holds it: nothing is interpreted yet.
struct VectorLayer {
  std::string label;  ///< For messages: the file, and the layer if it has several.
  Crs crs;
  std::vector<std::int64_t> features;  ///< Each row's feature number, or its line in a table.
  std::vector<Geometry> geometry;      ///< One for each row; none at all in a plain table.
  std::vector<Column> columns;         ///< All text in a CSV file, so that "01" stays "01".
  char delimiter = 0;                  ///< Of a text table: a clue to its decimal mark.

  std::size_t size() const { return features.size(); }
};

/// Where a job's vectors come from: a file through GDAL, or a layer of QGIS.
class VectorSource {
 public:
  virtual ~VectorSource() = default;

  /// Called once, on a worker thread. Throws Error or Cancelled.
  virtual VectorLayer read(const InputSpec& spec, Findings& findings, Feedback& feedback) = 0;
};

}  // namespace railrisk
