#pragma once

#include <limits>
#include <string>
#include <vector>

namespace railrisk {

enum class FieldType { Text, Number, Whole, Flag, Choice, Date };

/// One of our input fields. A name that ends in `_mph`, `_kmh`, `_m` or `_ft` is also found with the other
/// unit of its pair; values are delivered, and limited, in the unit of the name.
struct FieldSpec {
  std::string name;
  FieldType type = FieldType::Text;
  std::string help;
  double min = 0;  ///< A value outside min..max is impossible: a finding, and unknown.
  double max = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices;
  bool required = false;  ///< An input that has no column for it is an error.
  std::string fallback;   ///< In words, what stands in when it is missing: "from geometry".
  std::vector<std::string> default_settings;  ///< The keys of the settings that hold its default.
};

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
};

}  // namespace railrisk
