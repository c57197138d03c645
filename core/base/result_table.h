#pragma once

// core/base holds what every module shares: units, errors, findings, progress, settings, field declarations,
// and results and charts as plain data. It uses no GIS library and opens no file.
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "railrisk/base/column.h"
#include "railrisk/base/geometry.h"

namespace railrisk {

struct ColumnSpec {
  std::string name;
  ColumnType type = ColumnType::Text;
  std::string label;  ///< The alias in QGIS, with its unit: "Length (m)".
  std::string help;
};

/// An output layer as a job declares it, before there are rows.
struct LayerSpec {
  std::string name;
  Shape shape = Shape::None;
  std::string help;
  std::vector<ColumnSpec> columns;
};

struct LayerStyle {
  std::string name;
  std::string description;
  std::string qml;
};

/// Gives a column's cell in a row. Text made on the spot is put in `scratch`.
using CellReader = std::function<Cell(std::size_t row, std::string& scratch)>;

/// A result as writers see it: a view that reads each cell from the job's own typed rows, which it keeps
/// alive. Its readers may be called from several threads at once.
struct ResultTable {
  LayerSpec spec;
  std::size_t rows = 0;
  std::vector<CellReader> readers;  ///< One for each of spec.columns.
  Crs crs;
  /// Overwrites `out`, which is reused from row to row. A line or point row has at most one part.
  std::function<void(std::size_t row, Geometry& out)> geometry;
  std::vector<LayerStyle> styles;  ///< The default first.
};

/// Appends an input's own columns, read at `source_row(row)`. A name that is taken, in any letter case,
/// or that a GeoPackage needs (`fid`, `geom`), gets the prefix `source_`.
void append_source_columns(ResultTable& table, const std::shared_ptr<const std::vector<Column>>& columns,
                           const std::function<std::size_t(std::size_t)>& source_row);

}  // namespace railrisk
