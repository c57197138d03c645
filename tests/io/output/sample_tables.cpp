#include "sample_tables.h"

#include <sqlite3.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <set>

#include "railrisk/base/text.h"

namespace railrisk::output_test {

ResultTable line_table(const std::string& name, std::size_t rows, const std::string& note) {
  return {.spec = {.name = name, .shape = Shape::Lines, .columns = {{"n", ColumnType::Integer}, {"note"}}},
          .rows = rows,
          .readers = {[](std::size_t row, std::string&) { return Cell(static_cast<std::int64_t>(row)); },
                      [note](std::size_t, std::string& scratch) { return Cell(scratch = note); }},
          .crs = {"EPSG:32633"},
          .geometry =
              [rows](std::size_t row, Geometry& out) {
                const std::size_t place = row * 7919 % rows;
                const std::size_t grid_row = place / 100;
                // Tenths are not exact in the index's single precision.
                const Point start{500'000.1 + 10.0 * (place % 100), 5'000'000.1 + 10.0 * grid_row};
                out = {.lines = {{start, {start.x + 5, start.y + 5}}}};
              },
          .styles = {{"Main", "", "<qgis>" + note + "</qgis>"}, {"Other", "", "<qgis/>"}}};
}

ResultTable plain_table(const std::string& name, const std::vector<ColumnSpec>& columns,
                        const std::vector<std::vector<Cell>>& rows) {
  ResultTable table{.spec = {.name = name, .columns = columns}, .rows = rows.size()};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    table.readers.emplace_back([rows, i](std::size_t row, std::string&) { return rows[row][i]; });
  }
  return table;
}

ResultTable shape_table(const std::string& name, Shape shape, const Crs& crs,
                        const std::vector<Geometry>& rows) {
  return {.spec = {.name = name, .shape = shape},
          .rows = rows.size(),
          .crs = crs,
          .geometry = [rows](std::size_t row, Geometry& out) { out = rows[row]; }};
}

void write_quietly(const Destination& destination, const std::vector<ResultTable>& tables) {
  Feedback silent;
  write_results(destination, tables, silent);
}

Connection::Connection(const std::string& path, bool read_only) {
  sqlite3_open_v2(path.c_str(), &handle_,
                  read_only ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, nullptr);
}

Connection::~Connection() { sqlite3_close(handle_); }

std::string Connection::operator()(const std::string& statements) const {
  std::vector<std::string> values;
  const auto collect = [](void* all, int count, char** row, char**) {
    for (int i = 0; i < count; ++i)
      static_cast<decltype(values)*>(all)->emplace_back(row[i] ? row[i] : "NULL");
    return 0;
  };
  if (sqlite3_exec(handle_, statements.c_str(), collect, &values, nullptr) != SQLITE_OK)
    return sqlite3_errmsg(handle_);
  return join(values, ",");
}

std::string files_beside(const std::string& path) {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(std::filesystem::path(path).parent_path())) {
    names.insert(entry.path().filename().string());
  }
  return join(std::vector(names.begin(), names.end()), ",");
}

std::string objections_to(const std::string& path) {
  static const bool installed =
      std::system("/usr/bin/python3 -c 'import osgeo_utils.samples' 2>/dev/null") == 0;
  if (!installed) {
    std::cout << "python3-gdal is missing, so the file is not validated\n";
    return {};
  }
  const std::string command = "/usr/bin/python3 -m osgeo_utils.samples.validate_gpkg -k '" + path + "' 2>&1";
  FILE* output = popen(command.c_str(), "r");
  std::string text;
  for (int c = 0; (c = std::fgetc(output)) != EOF;) text += static_cast<char>(c);
  return pclose(output) == 0 ? text : "failed: " + text;
}

}  // namespace railrisk::output_test
