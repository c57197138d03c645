#include "railrisk/io/output/schema.h"

#include <fmt/format.h>

#include <array>

#include "railrisk/io/output/spatial_reference.h"

namespace railrisk::output {
namespace {

constexpr int gpkg_application_id = 0x47504B47;
constexpr int gpkg_1_2 = 10200;
constexpr int gpkg_1_4 = 10400;

constexpr const char* reference_systems = R"(
CREATE TABLE gpkg_spatial_ref_sys (
  srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
INSERT INTO gpkg_spatial_ref_sys VALUES
  ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
  ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
)";

constexpr const char* catalogue = R"(
CREATE TABLE IF NOT EXISTS gpkg_contents (
  table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
  description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER,
  FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE IF NOT EXISTS gpkg_geometry_columns (
  table_name TEXT NOT NULL, column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
  srs_id INTEGER NOT NULL, z TINYINT NOT NULL, m TINYINT NOT NULL,
  PRIMARY KEY (table_name, column_name), UNIQUE (table_name),
  FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name),
  FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE IF NOT EXISTS gpkg_extensions (
  table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL,
  scope TEXT NOT NULL, UNIQUE (table_name, column_name, extension_name));
CREATE TABLE IF NOT EXISTS gpkg_ogr_contents (
  table_name TEXT NOT NULL PRIMARY KEY, feature_count INTEGER DEFAULT NULL);
)";

constexpr std::array structure_tables{"gpkg_geometry_columns", "gpkg_extensions", "gpkg_ogr_contents",
                                      "gpkg_contents"};
constexpr std::array note_tables{"gpkg_data_columns", "gpkg_metadata_reference"};

void create_trigger(Database& database, const std::string& name, const std::string& layer,
                    std::string_view event, std::string_view condition, std::string_view body) {
  database.execute(fmt::format("CREATE TRIGGER {} AFTER {} ON {}{}{} BEGIN {} END", sql_name(name), event,
                               sql_name(layer), condition.empty() ? "" : " WHEN ", condition, body));
}

void create_count_triggers(Database& database, const std::string& layer) {
  const auto count = [&](char sign) {
    return fmt::format(
        "UPDATE gpkg_ogr_contents SET feature_count = feature_count {} 1 WHERE lower(table_name) = "
        "lower({});",
        sign, sql_text(layer));
  };
  create_trigger(database, "trigger_insert_feature_count_" + layer, layer, "INSERT", "", count('+'));
  create_trigger(database, "trigger_delete_feature_count_" + layer, layer, "DELETE", "", count('-'));
}

/// Annex F.3 of the standard. Version 1.4 retired two of the triggers and added three.
void create_index_triggers(Database& database, const std::string& layer) {
  const std::string index = sql_name(rtree_name(layer));
  const auto trigger = [&](const char* suffix, const char* event, const std::string& condition,
                           const std::string& body) {
    create_trigger(database, rtree_name(layer) + "_" + suffix, layer, event, condition, body);
  };
  const std::string has_shape = "(NEW.geom NOT NULL AND NOT ST_IsEmpty(NEW.geom))";
  const std::string had_shape = "(OLD.geom NOT NULL AND NOT ST_IsEmpty(OLD.geom))";
  const std::string same_id = "OLD.fid = NEW.fid AND ";
  const std::string new_id = "OLD.fid != NEW.fid AND ";
  const std::string bounds = "ST_MinX(NEW.geom), ST_MaxX(NEW.geom), ST_MinY(NEW.geom), ST_MaxY(NEW.geom)";
  const std::string add = fmt::format("INSERT OR REPLACE INTO {} VALUES (NEW.fid, {});", index, bounds);
  const std::string remove = fmt::format("DELETE FROM {} WHERE id = OLD.fid;", index);
  const bool modern = database.integer("PRAGMA user_version") >= gpkg_1_4;

  trigger("insert", "INSERT", has_shape, add);
  trigger("delete", "DELETE", "OLD.geom NOT NULL", remove);
  trigger("update2", "UPDATE OF geom", same_id + "NOT " + has_shape, remove);
  trigger(modern ? "update5" : "update3", "UPDATE", new_id + has_shape, remove + add);
  trigger("update4", "UPDATE", new_id + "NOT " + has_shape,
          fmt::format("DELETE FROM {} WHERE id IN (OLD.fid, NEW.fid);", index));
  if (modern) {
    trigger("update6", "UPDATE OF geom", same_id + has_shape + " AND " + had_shape,
            fmt::format("UPDATE {} SET (minx, maxx, miny, maxy) = ({}) WHERE id = NEW.fid;", index, bounds));
    trigger("update7", "UPDATE OF geom", same_id + has_shape + " AND NOT " + had_shape, add);
  } else {
    trigger("update1", "UPDATE OF geom", same_id + has_shape, add);
  }
}

}  // namespace

void create_catalogue(Database& database) {
  if (!database.has_table("gpkg_spatial_ref_sys")) {
    database.execute(
        fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {};", gpkg_application_id, gpkg_1_2));
    database.execute(reference_systems);
    register_crs(database, Crs::wgs84());
  }
  database.execute(catalogue);
}

std::string rtree_name(const std::string& layer) { return "rtree_" + layer + "_geom"; }

void list_layer(Database& database, const std::string& layer, const std::string& description,
                std::size_t rows) {
  // Identifiers are unique, and a layer that the user renamed may still carry this one.
  database.query(
      "INSERT INTO gpkg_contents (table_name, data_type, identifier, description) VALUES (?1, 'attributes', "
      "(SELECT ?1 WHERE NOT EXISTS (SELECT 1 FROM gpkg_contents WHERE identifier = ?1)), ?2)",
      {layer, description});
  database.query("INSERT OR REPLACE INTO gpkg_ogr_contents (table_name, feature_count) VALUES (?, ?)",
                 {layer, static_cast<std::int64_t>(rows)});
}

void create_triggers(Database& database, const std::string& layer) {
  create_count_triggers(database, layer);
  if (database.has_table(rtree_name(layer))) create_index_triggers(database, layer);
}

void drop_layer(Database& database, const std::string& layer, bool returns) {
  database.execute(fmt::format("DROP TABLE IF EXISTS {}; DROP TABLE IF EXISTS {};", sql_name(layer),
                               sql_name(rtree_name(layer))));
  const auto unlist = [&](const char* table) {
    database.query(fmt::format("DELETE FROM {} WHERE table_name = ? COLLATE NOCASE", table), {layer});
  };
  for (const char* table : note_tables) {
    if (!returns && database.has_table(table)) unlist(table);
  }
  for (const char* table : structure_tables) unlist(table);
}

void rename_layer(Database& database, const std::string& layer, const std::string& new_name) {
  const auto standard_triggers = database.query(
      "SELECT name FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ? "
      "AND (name GLOB 'rtree_*' OR name GLOB 'trigger_*_feature_count_*')",
      {layer});
  for (const Database::Row& row : standard_triggers) database.execute("DROP TRIGGER " + sql_name(row[0]));

  // The legacy form leaves the user's views as they are, and does not stumble over a broken one.
  database.execute("PRAGMA legacy_alter_table = ON");
  const auto rename = [&](const std::string& from, const std::string& to) {
    database.execute(fmt::format("ALTER TABLE {} RENAME TO {}", sql_name(from), sql_name(to)));
  };
  rename(layer, new_name);
  if (database.has_table(rtree_name(layer))) rename(rtree_name(layer), rtree_name(new_name));
  for (const char* table : structure_tables) {
    database.query(fmt::format("UPDATE {} SET table_name = ? WHERE table_name = ?", table),
                   {new_name, layer});
  }
  database.query("UPDATE OR IGNORE gpkg_contents SET identifier = ?1 WHERE table_name = ?1", {new_name});
  create_triggers(database, new_name);
}

}  // namespace railrisk::output
