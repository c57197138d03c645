#include "railrisk/io/results/results_file.h"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <memory>

#include "railrisk/base/text.h"
#include "railrisk/base/version.h"
#include "railrisk/io/output/ownership.h"
#include "railrisk/io/results/chart_json.h"
#include "railrisk/io/results/charts_table.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/ogr_geometry.h"
#include "railrisk/io/source/ogr_layer.h"

namespace railrisk {

namespace {

using output::sql_name;
using output::sql_text;

constexpr std::string_view not_ours = "it is not a GeoPackage of RailRisk results.";

/// The file, open for the length of one call.
class OpenFile {
 public:
  OpenFile(const std::string& path, std::string label, Feedback& feedback)
      : context_{"results", std::move(label), "", findings_, feedback, limits::result_columns} {
    VSIStatBufL status;
    if (VSIStatL(path.c_str(), &status) != 0) fail("there is no such file.");
    if (vector_driver(path) != "GPKG") fail(not_ours);
    dataset_ = open_vectors(path, context_);
  }

  [[noreturn]] void fail(std::string_view cause) const { context_.fail(cause); }

  OGRLayer& layer(const std::string& name) const {
    OGRLayer* found = dataset_->GetLayerByName(name.c_str());
    if (found == nullptr) fail(fmt::format("its layer '{}' cannot be read.", name));
    return *found;
  }

  StoredLayer select(const std::string& sql) const {
    const ReadScope scope;
    const auto release = [this](OGRLayer* rows) { dataset_->ReleaseResultSet(rows); };
    const std::unique_ptr<OGRLayer, decltype(release)> rows(
        dataset_->ExecuteSQL(sql.c_str(), nullptr, nullptr), release);
    scope.check(context_);
    if (!rows) fail("the file is damaged or cut short.");
    return {read_ogr_layer(*rows, context_)};
  }

  bool has_table(std::string_view name) const {
    return select("SELECT name FROM sqlite_master WHERE name = " + sql_text(name)).size() > 0;
  }

  /// Without rows.
  std::vector<Column> columns(OGRLayer& source) const {
    return FeatureCollector(source, context_).finish().columns;
  }

 private:
  GdalScope gdal_;
  Findings findings_;
  ReadContext context_;
  GDALDatasetUniquePtr dataset_;
};

Shape shape_of(OGRwkbGeometryType type) {
  if (type == wkbNone) return Shape::None;
  const OGRwkbGeometryType multi = OGR_GT_GetCollection(wkbFlatten(type));
  const auto is = [&](OGRwkbGeometryType kind) { return wkbFlatten(type) == kind || multi == kind; };
  if (is(wkbMultiPoint)) return Shape::Points;
  return is(wkbMultiLineString) ? Shape::Lines : Shape::Polygons;
}

StoredLayerInfo describe(const OpenFile& file, const std::string& name, const std::string& job) {
  OGRLayer& layer = file.layer(name);
  StoredLayerInfo info{.name = name,
                       .job = job,
                       .shape = shape_of(layer.GetGeomType()),
                       .rows = static_cast<std::size_t>(std::max<GIntBig>(layer.GetFeatureCount(), 0))};
  for (const Column& column : file.columns(layer)) info.columns.push_back({column.name(), column.type()});
  return info;
}

std::string sql_value(const RowFilter& filter) {
  if (const auto* text = std::get_if<std::string>(&filter.value)) return sql_text(*text);
  return std::visit([](const auto& number) { return fmt::format("{}", number); }, filter.value);
}

std::string sql_for(const OpenFile& file, const StoredLayerInfo& info, const LayerQuery& query) {
  OGRLayer& layer = file.layer(info.name);
  const std::string key = sql_name(layer.GetFIDColumn());
  const auto checked = [&](const std::string& column) {
    if (column == "fid") return std::string(key);
    if (!info.has(column)) file.fail(fmt::format("it has no column '{}'.", column));
    return sql_name(column);
  };
  std::string sql = "SELECT " + key;
  if (query.geometry && info.shape != Shape::None) sql += ", " + sql_name(layer.GetGeometryColumn());
  for (const std::string& column : query.columns) {
    if (column != "fid") sql += ", " + checked(column);
  }
  if (query.columns.empty()) {
    for (const ColumnSpec& column : info.columns) sql += ", " + sql_name(column.name);
  }
  sql += fmt::format(" FROM {} WHERE 1", sql_name(info.name));
  for (const RowFilter& filter : query.where) {
    sql += fmt::format(" AND {} = {}", checked(filter.column), sql_value(filter));
  }
  sql += " ORDER BY ";
  for (const std::string& column : query.highest) sql += checked(column) + " DESC, ";
  return query.limit ? fmt::format("{}{} LIMIT {}", sql, key, *query.limit) : sql + key;
}

}  // namespace

bool StoredLayerInfo::has(std::string_view column) const {
  return std::ranges::find(columns, column, &ColumnSpec::name) != columns.end();
}

ResultsFile::ResultsFile(std::string path) : path_(std::move(path)) {
  Feedback silent;
  const OpenFile file(path_, path_, silent);
  if (!file.has_table("railrisk_layers")) file.fail(not_ours);
  const StoredLayer newest = file.select("SELECT max(format_version) AS version FROM railrisk_layers");
  if (const std::int64_t found = newest.whole("version", 0).value_or(0); found > format_version) {
    file.fail(
        fmt::format("it holds results of format version {}, from a newer RailRisk; this one reads "
                    "version {}. Upgrade RailRisk.",
                    found, format_version));
  }
  const StoredLayer listed = file.select(
      fmt::format("SELECT table_name, job FROM railrisk_layers JOIN sqlite_master ON type = 'table' AND "
                  "name = table_name AND instr(sql, {}) > 0 ORDER BY railrisk_layers.rowid",
                  sql_text(output::maker_mark)));
  if (listed.size() == 0) file.fail(not_ours);
  for (std::size_t row = 0; row < listed.size(); ++row) {
    layers_.push_back(describe(file, listed.text("table_name", row), listed.text("job", row)));
  }
}

bool ResultsFile::has(std::string_view name) const {
  return std::ranges::find(layers_, name, &StoredLayerInfo::name) != layers_.end();
}

const StoredLayerInfo& ResultsFile::layer(std::string_view name) const {
  const auto found = std::ranges::find(layers_, name, &StoredLayerInfo::name);
  if (found != layers_.end()) return *found;
  throw Error(
      fmt::format("{}: it has no layer '{}'. It holds results of {}.", path_, name, join(jobs(), ", ")));
}

std::vector<std::string> ResultsFile::jobs() const {
  std::vector<std::string> names;
  for (const StoredLayerInfo& info : layers_) {
    std::erase(names, info.job);
    names.push_back(info.job);
  }
  return names;
}

std::optional<std::string> ResultsFile::layer_of(std::string_view job, std::string_view name) const {
  const std::string aside = output::name_aside({std::string(name), std::string(job)});
  for (const StoredLayerInfo& info : layers_) {
    if (info.job == job && (info.name == name || info.name == aside)) return info.name;
  }
  return std::nullopt;
}

std::vector<RunEntry> ResultsFile::run(std::string_view job) const {
  const std::optional<std::string> name = layer_of(job.empty() ? layers_.back().job : job, "run");
  if (!name) return {};
  const StoredLayer rows = read(*name);
  std::vector<RunEntry> entries;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    entries.push_back({rows.text("section", row), rows.text("key", row), rows.text("value", row)});
    if (const auto flag = rows.whole("is_default", row)) entries.back().is_default = *flag != 0;
  }
  return entries;
}

std::vector<Chart> ResultsFile::charts(std::string_view job) const {
  std::vector<Chart> all;
  for (const std::string& owner : jobs()) {
    const std::optional<std::string> name = layer_of(owner, charts_layer().name);
    if (!name || (!job.empty() && owner != job)) continue;
    const StoredLayer rows = read(*name);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      try {
        all.push_back(chart_from_json(rows.text("json", row)));
      } catch (const Error& error) {
        throw Error(fmt::format("{}, chart '{}': {}", rows.label, rows.text("name", row), error.what()));
      }
    }
  }
  return all;
}

StoredLayer ResultsFile::read(std::string_view name, const LayerQuery& query) const {
  Feedback silent;
  return read(name, query, silent);
}

StoredLayer ResultsFile::read(std::string_view name, const LayerQuery& query, Feedback& feedback) const {
  const StoredLayerInfo& info = layer(name);
  const OpenFile file(path_, fmt::format("{}, layer '{}'", path_, name), feedback);
  StoredLayer rows = file.select(sql_for(file, info, query));
  rows.crs = crs_of(file.layer(info.name).GetSpatialRef());
  return rows;
}

std::optional<std::string> run_value(const std::vector<RunEntry>& run, std::string_view section,
                                     std::string_view key) {
  for (const RunEntry& entry : run) {
    if (entry.section == section && entry.key == key) return entry.value;
  }
  return std::nullopt;
}

}  // namespace railrisk
