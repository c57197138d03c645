#include "railrisk/io/output/style_table.h"

#include <fmt/format.h>

#include "railrisk/io/output/schema.h"

namespace railrisk::output {
namespace {

/// FNV-1a, which is the same in every build.
std::string signature(std::string_view qml) {
  std::uint32_t hash = 2166136261U;
  for (const char c : qml) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  return fmt::format("RailRisk {:08x}", hash);
}

std::vector<std::int64_t> own_style_rows(Database& database, const std::string& layer) {
  std::vector<std::int64_t> rows;
  if (!database.has_table("layer_styles")) return rows;
  for (const Database::Row& row :
       database.query("SELECT rowid, owner, styleQML FROM layer_styles WHERE f_table_name = ?", {layer})) {
    if (row[1] == signature(row[2])) rows.push_back(std::stoll(row[0]));
  }
  return rows;
}

void create_style_table(Database& database) {
  drop_layer(database, "layer_styles", false);
  database.execute(
      "CREATE TABLE layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256), "
      "f_table_schema TEXT(256), f_table_name TEXT(256), f_geometry_column TEXT(256), styleName TEXT, "
      "styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30), "
      "update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')))");
  list_layer(database, "layer_styles", "QGIS styles", 0);
  create_triggers(database, "layer_styles");
}

}  // namespace

void save_styles(Database& database, const ResultTable& table) {
  if (table.styles.empty()) return;
  if (!database.has_table("layer_styles")) create_style_table(database);
  const std::string& layer = table.spec.name;
  const std::string of_layer = "SELECT 1 FROM layer_styles WHERE f_table_name = ? AND ";

  for (const LayerStyle& style : table.styles) {
    const bool has_default = database.integer(of_layer + "useAsDefault", {layer}) != 0;
    std::string name = style.name;
    while (database.integer(of_layer + "styleName = ?", {layer, name}) != 0) name += " (RailRisk)";
    database.query(
        "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, "
        "styleName, styleQML, styleSLD, useAsDefault, description, owner) VALUES ('', '', ?, ?, ?, ?, '', ?, "
        "?, ?)",
        {layer, table.spec.shape == Shape::None ? "" : "geom", name, style.qml, std::int64_t{!has_default},
         style.description, signature(style.qml)});
  }
}

void remove_own_styles(Database& database, const std::string& layer) {
  for (const std::int64_t row : own_style_rows(database, layer)) {
    database.query("DELETE FROM layer_styles WHERE rowid = ?", {row});
  }
}

void move_own_styles(Database& database, const std::string& layer, const std::string& new_name) {
  for (const std::int64_t row : own_style_rows(database, layer)) {
    database.query("UPDATE layer_styles SET f_table_name = ? WHERE rowid = ?", {new_name, row});
  }
}

}  // namespace railrisk::output
