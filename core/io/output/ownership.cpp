#include "railrisk/io/output/ownership.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/base/version.h"
#include "railrisk/io/output/schema.h"
#include "railrisk/io/output/style_table.h"

namespace railrisk::output {
namespace {

[[noreturn]] void refuse(const Database& database, std::string_view reason) {
  throw Error(fmt::format("Cannot write {}: {}", database.label(), reason));
}

bool among(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::any_of(names,
                             [&](const std::string& other) { return equal_ignoring_case(other, name); });
}

bool among(const std::vector<OwnLayer>& layers, std::string_view name) {
  return std::ranges::any_of(layers,
                             [&](const OwnLayer& layer) { return equal_ignoring_case(layer.name, name); });
}

bool name_is_taken(Database& database, const std::string& name) {
  return database.integer("SELECT 1 FROM sqlite_master WHERE type != 'trigger' AND name = ? COLLATE NOCASE",
                          {name}) != 0;
}

void check_format(Database& database) {
  if (!database.has_table("gpkg_contents") || !database.has_table("gpkg_spatial_ref_sys")) {
    refuse(database, "it exists and is not a GeoPackage. Choose another output.");
  }
  if (!database.has_table("railrisk_layers")) return;
  const std::int64_t found = database.integer("SELECT max(format_version) FROM railrisk_layers");
  if (found > format_version) {
    refuse(database,
           fmt::format("it holds results of format version {}, from a newer RailRisk; this one writes "
                       "version {}. Upgrade, or choose another output.",
                       found, format_version));
  }
}

std::vector<OwnLayer> own_layers(Database& database) {
  std::vector<OwnLayer> layers;
  if (!database.has_table("railrisk_layers")) return layers;
  for (const Database::Row& row :
       database.query("SELECT table_name, job, column_names FROM railrisk_layers JOIN sqlite_master "
                      "ON type = 'table' AND name = table_name AND instr(sql, ?) > 0 ORDER BY table_name",
                      {maker_mark})) {
    layers.push_back({row[0], row[1], row[2]});
  }
  return layers;
}

void check_not_input(const Database& database, const Intent& intent, const std::string& layer) {
  if (!among(intent.input_layers, layer)) return;
  refuse(database, fmt::format("its layer '{}' is an input of this run, and the results would replace it. "
                               "Choose another output.",
                               layer));
}

void check_free(Database& database, const std::vector<OwnLayer>& ours, const std::string& name) {
  if (among(ours, name) || !name_is_taken(database, name)) return;
  refuse(database,
         fmt::format("it has a layer '{}' that RailRisk did not write, and the results would replace "
                     "it. Rename that layer, or choose another output.",
                     name));
}

/// An input whose layer is not named may be any layer. It is surely at risk if too few are left standing.
void check_unnamed_inputs(const Database& database, const Intent& intent, const Clearance& clearance) {
  const auto standing = clearance.user_layers + std::ssize(clearance.kept);
  if (clearance.dropped.empty() ||
      std::ranges::count(intent.input_layers, "") <= std::max<std::int64_t>(standing, 0))
    return;
  refuse(database,
         "it is an input of this run, and the results would replace its layers. Choose another output.");
}

void check_no_added_column(Database& database, const OwnLayer& layer) {
  const std::string written = '\n' + layer.columns + '\n';
  for (const std::string& column : database.columns_of(layer.name)) {
    if (written.find('\n' + column + '\n') != std::string::npos) continue;
    refuse(database,
           fmt::format("the column '{}' was added to its layer '{}', and would be lost. Rename the layer "
                       "to keep it, delete the layer or the column, or choose another output.",
                       column, layer.name));
  }
}

/// Whether the job has results that the run leaves standing, beyond what was set aside for their sake.
bool outlives_run(const std::string& job, const std::vector<OwnLayer>& ours, const Intent& intent) {
  if (job == intent.job) return false;
  return std::ranges::any_of(ours, [&](const OwnLayer& layer) {
    const bool is_log = layer.name == job + "_run" || layer.name == job + "_findings";
    return layer.job == job && !is_log && !among(intent.layers, layer.name);
  });
}

}  // namespace

std::string name_aside(const OwnLayer& layer) { return layer.job + "_" + layer.name; }

Clearance plan_clearance(Database& database, const Intent& intent) {
  check_format(database);
  const std::vector<OwnLayer> ours = own_layers(database);
  for (const std::string& name : intent.layers) {
    check_not_input(database, intent, name);
    check_free(database, ours, name);
  }

  Clearance clearance;
  for (const OwnLayer& layer : ours) {
    const bool stays = outlives_run(layer.job, ours, intent) || among(intent.input_layers, layer.name);
    if (!stays) {
      check_no_added_column(database, layer);
      clearance.dropped.push_back(layer);
    } else if (among(intent.layers, layer.name)) {
      check_free(database, {}, name_aside(layer));
      clearance.set_aside.push_back(layer);
    } else {
      clearance.kept.push_back(layer);
    }
  }
  clearance.user_layers =
      database.integer("SELECT count(*) FROM gpkg_contents WHERE table_name != 'layer_styles'") -
      std::ssize(ours);
  check_unnamed_inputs(database, intent, clearance);
  return clearance;
}

void carry_out(Database& database, const Clearance& clearance, const Intent& intent) {
  database.execute(
      "CREATE TABLE IF NOT EXISTS railrisk_layers (table_name TEXT NOT NULL PRIMARY KEY, job TEXT NOT NULL, "
      "format_version INTEGER NOT NULL, column_names TEXT NOT NULL)");
  const auto drop = [&](const std::string& layer, bool returns) {
    drop_layer(database, layer, returns);
    remove_own_styles(database, layer);
    database.query("DELETE FROM railrisk_layers WHERE table_name = ?", {layer});
  };
  for (const OwnLayer& layer : clearance.dropped) drop(layer.name, among(intent.layers, layer.name));
  for (const OwnLayer& layer : clearance.set_aside) {
    const std::string aside = name_aside(layer);
    drop(aside, false);
    rename_layer(database, layer.name, aside);
    move_own_styles(database, layer.name, aside);
    database.query("UPDATE railrisk_layers SET table_name = ? WHERE table_name = ?", {aside, layer.name});
  }
  // A layer that was deleted with plain SQL has left its index, styles and catalogue rows behind.
  for (const std::string& name : intent.layers) drop(name, true);
}

void claim_layer(Database& database, const std::string& layer, const std::string& job) {
  database.query(
      "INSERT INTO railrisk_layers (table_name, job, format_version, column_names) VALUES (?, ?, ?, ?)",
      {layer, job, std::int64_t{format_version}, join(database.columns_of(layer), "\n")});
}

}  // namespace railrisk::output
