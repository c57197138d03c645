#include "support/job_run.h"

#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <memory>
#include <stdexcept>

#include "railrisk/base/column.h"

namespace railrisk {

namespace {

struct CloseDataset {
  void operator()(GDALDatasetH dataset) const { GDALClose(dataset); }
};
using Dataset = std::unique_ptr<void, CloseDataset>;

Dataset open_dataset(const std::string& path) {
  GDALAllRegister();
  Dataset dataset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  if (!dataset) throw std::runtime_error("cannot open " + path);
  return dataset;
}

void collect_points(OGRGeometryH geometry, std::vector<Point>& out) {
  const int parts = OGR_G_GetGeometryCount(geometry);
  for (int i = 0; i < parts; ++i) collect_points(OGR_G_GetGeometryRef(geometry, i), out);
  if (parts > 0 || OGR_G_IsEmpty(geometry) != 0) return;
  for (int i = 0; i < OGR_G_GetPointCount(geometry); ++i) {
    out.push_back({OGR_G_GetX(geometry, i), OGR_G_GetY(geometry, i)});
  }
}

OutputRow::Value read_value(OGRFeatureH feature, int field) {
  if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return {};
  const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
  if (type == OFTInteger || type == OFTInteger64 || type == OFTReal) {
    return OGR_F_GetFieldAsDouble(feature, field);
  }
  return std::string(OGR_F_GetFieldAsString(feature, field));
}

std::string crs_code(OGRLayerH layer) {
  OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
  if (crs == nullptr || OSRGetAuthorityCode(crs, nullptr) == nullptr) return {};
  return std::string(OSRGetAuthorityName(crs, nullptr)) + ":" + OSRGetAuthorityCode(crs, nullptr);
}

const OutputRow::Value& value_of(const OutputRow& row, const std::string& column) {
  const auto found = row.values.find(column);
  if (found == row.values.end()) throw std::runtime_error("there is no column " + column);
  return found->second;
}

}  // namespace

bool OutputRow::null(const std::string& column) const {
  return std::holds_alternative<std::monostate>(value_of(*this, column));
}

double OutputRow::number(const std::string& column) const {
  if (const auto* number = std::get_if<double>(&value_of(*this, column))) return *number;
  throw std::runtime_error(column + " is null or text, not a number");
}

std::string OutputRow::text(const std::string& column) const {
  if (const auto* text = std::get_if<std::string>(&value_of(*this, column))) return *text;
  return null(column) ? "" : to_text(number(column));
}

double OutputLayer::sum(const std::string& column) const {
  double total = 0;
  for (const OutputRow& row : rows) total += row.null(column) ? 0 : row.number(column);
  return total;
}

std::vector<double> OutputLayer::numbers(const std::string& column) const {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const OutputRow& row : rows) values.push_back(row.number(column));
  return values;
}

std::vector<std::string> OutputLayer::texts(const std::string& column) const {
  std::vector<std::string> values;
  values.reserve(rows.size());
  for (const OutputRow& row : rows) values.push_back(row.text(column));
  return values;
}

OutputLayer OutputLayer::where(const std::string& column, const std::string& value) const {
  OutputLayer found{.columns = columns, .crs = crs};
  for (const OutputRow& row : rows) {
    if (row.text(column) == value) found.rows.push_back(row);
  }
  return found;
}

OutputRow OutputLayer::only(const std::string& column, const std::string& value) const {
  const OutputLayer found = where(column, value);
  if (found.size() == 1) return found[0];
  throw std::runtime_error(std::to_string(found.size()) + " rows have " + column + " = " + value);
}

OutputLayer read_output(const std::string& path, const std::string& layer) {
  const Dataset dataset = open_dataset(path);
  OGRLayerH source = GDALDatasetGetLayerByName(dataset.get(), layer.c_str());
  if (source == nullptr) throw std::runtime_error(path + " has no layer " + layer);
  OutputLayer result{.crs = crs_code(source)};
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source);
  const int fields = OGR_FD_GetFieldCount(definition);
  for (int i = 0; i < fields; ++i) {
    result.columns.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
  }
  while (OGRFeatureH feature = OGR_L_GetNextFeature(source)) {
    OutputRow& row = result.rows.emplace_back();
    for (int i = 0; i < fields; ++i) row.values[result.columns[i]] = read_value(feature, i);
    if (OGRGeometryH geometry = OGR_F_GetGeometryRef(feature)) collect_points(geometry, row.points);
    OGR_F_Destroy(feature);
  }
  return result;
}

std::vector<std::string> output_layer_names(const std::string& path) {
  const Dataset dataset = open_dataset(path);
  std::vector<std::string> names(GDALDatasetGetLayerCount(dataset.get()));
  for (std::size_t i = 0; i < names.size(); ++i) {
    names[i] = OGR_L_GetName(GDALDatasetGetLayer(dataset.get(), static_cast<int>(i)));
  }
  return names;
}

}  // namespace railrisk
