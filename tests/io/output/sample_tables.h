#pragma once

#include <string>
#include <vector>

#include "railrisk/io/output/write_results.h"

struct sqlite3;

namespace railrisk::output_test {

/// Short lines on a grid of 100 a row, in scattered order, with the columns `n` (the row) and `note`.
ResultTable line_table(const std::string& name, std::size_t rows, const std::string& note = "first");

/// A table without geometry. Text cells must outlive it.
ResultTable plain_table(const std::string& name, const std::vector<ColumnSpec>& columns = {{"key"}},
                        const std::vector<std::vector<Cell>>& rows = {{"value"}});

ResultTable shape_table(const std::string& name, Shape shape, const Crs& crs,
                        const std::vector<Geometry>& rows);

void write_quietly(const Destination& destination, const std::vector<ResultTable>& tables);

/// Another program's connection to a file.
class Connection {
 public:
  explicit Connection(const std::string& path, bool read_only = false);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  /// All values with commas between, or SQLite's error.
  std::string operator()(const std::string& statements) const;

 private:
  sqlite3* handle_ = nullptr;
};

inline std::string sql(const std::string& path, const std::string& statements) {
  return Connection(path)(statements);
}

/// The names of the files beside this one, its own included, with commas between.
std::string files_beside(const std::string& path);

/// What GDAL's GeoPackage validator objects to; empty if nothing, or if it is not installed.
std::string objections_to(const std::string& path);

}  // namespace railrisk::output_test
