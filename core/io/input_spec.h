#pragma once

#include <string>
#include <vector>

#include "railrisk/base/field.h"

namespace railrisk {

enum class InputKind {
  Lines,
  Points,  ///< Point features, or a table with or without coordinate columns.
  Polygons,
  Table,  ///< Geometry is not needed.
  Raster,
  Zones,  ///< A class raster, or polygons.
  File,   ///< Any other file, which the job reads itself.
};

struct InputSpec {
  std::string name;  ///< "tracks": the flag `--tracks` and the parameter `TRACKS`.
  InputKind kind = InputKind::Table;
  std::string title;
  std::string help;
  bool required = false;
  std::vector<FieldSpec> fields;
  bool repeatable = false;  ///< It may be several files, whose rows are read as one table.
};

}  // namespace railrisk
