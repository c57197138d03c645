#include "railrisk/io/source/ogr_layer.h"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/io/limits.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/ogr_geometry.h"

namespace railrisk {

namespace {

ColumnType column_type(const OGRFieldDefn& field) {
  switch (field.GetType()) {
    case OFTInteger:
    case OFTInteger64:
      return field.GetSubType() == OFSTBoolean ? ColumnType::Flag : ColumnType::Integer;
    case OFTReal:
      return ColumnType::Real;
    case OFTDate:
      return ColumnType::Date;
    case OFTDateTime:
      return ColumnType::DateTime;
    case OFTBinary:
      return ColumnType::Blob;
    default:
      return ColumnType::Text;
  }
}

std::string iso_date(const OGRField& value) {
  return fmt::format("{:04}-{:02}-{:02}", value.Date.Year, value.Date.Month, value.Date.Day);
}

std::string iso_date_time(const OGRField& value) {
  const auto& time = value.Date;
  std::string text =
      fmt::format("{}T{:02}:{:02}:{:06.3f}", iso_date(value), time.Hour, time.Minute, time.Second);
  if (text.ends_with(".000")) text.resize(text.size() - 4);
  // GDAL counts quarters of an hour from 100, which is UTC; 0 and 1 are no zone.
  if (time.TZFlag <= 1) return text;
  const int minutes = std::abs(time.TZFlag - 100) * 15;
  if (minutes == 0) return text + 'Z';
  return fmt::format("{}{}{:02}:{:02}", text, time.TZFlag < 100 ? '-' : '+', minutes / 60, minutes % 60);
}

/// A list of one is its item, so that it can be read as a value; longer ones are joined as in OpenStreetMap.
template <class Item>
std::string list_text(const Item* items, int count) {
  return fmt::format("{}", fmt::join(items, items + count, "; "));
}

}  // namespace

FeatureCollector::FeatureCollector(OGRLayer& layer, const ReadContext& context,
                                   std::unique_ptr<Recoder> recoder)
    : context_(context), recoder_(std::move(recoder)), result_{.label = context.label} {
  const OGRFeatureDefn& definition = *layer.GetLayerDefn();
  field_count_ = definition.GetFieldCount();
  has_geometry_ = definition.GetGeomFieldCount() > 0;
  context.check_size(0, static_cast<std::size_t>(field_count_));
  for (int i = 0; i < field_count_; ++i) {
    const OGRFieldDefn& field = *definition.GetFieldDefn(i);
    result_.columns.emplace_back(std::string(as_utf8(field.GetNameRef())), column_type(field));
  }
  const std::string key = layer.GetFIDColumn();
  if (!key.empty() && !equal_ignoring_case(key, "fid") && definition.GetFieldIndex(key.c_str()) < 0) {
    result_.columns.emplace_back(std::string(as_utf8(key)), ColumnType::Integer);
  }
  const ReadScope scope;  // A CRS that cannot be read is no CRS, which the user can then give.
  result_.crs = crs_of(layer.GetSpatialRef());
  north_first_ = delivers_north_first(layer.GetSpatialRef());
}

void FeatureCollector::add(const OGRFeature& feature) {
  context_.feedback.throw_if_cancelled();
  const std::int64_t number = feature.GetFID();
  result_.features.push_back(number == OGRNullFID ? static_cast<std::int64_t>(result_.size()) : number);
  for (int i = 0; i < field_count_; ++i) {
    const Cell value = cell(feature, i);
    const auto* text = std::get_if<std::string_view>(&value);
    if (text != nullptr && text->size() > limits::cell_bytes) {
      context_.fail(fmt::format("feature {} has a value in '{}' of more than {} MB, which is the limit.",
                                number, result_.columns[i].name(), limits::cell_bytes / 1'000'000));
    }
    result_.columns[i].push(value);
  }
  if (std::ssize(result_.columns) > field_count_) result_.columns.back().push(number);
  if (has_geometry_) vertices_ += vertex_count(result_.geometry.emplace_back(geometry(feature)));
  context_.check_size(result_.size(), result_.columns.size(), vertices_);
}

VectorLayer FeatureCollector::finish() {
  if (encoding_guessed_) context_.report_guessed_encoding();
  return std::move(result_);
}

Cell FeatureCollector::cell(const OGRFeature& feature, int field) {
  if (!feature.IsFieldSetAndNotNull(field)) return {};
  const OGRField& value = *feature.GetRawFieldRef(field);
  switch (feature.GetFieldDefnRef(field)->GetType()) {
    case OFTInteger:
      return std::int64_t{value.Integer};
    case OFTInteger64:
      return static_cast<std::int64_t>(value.Integer64);
    case OFTReal:
      return value.Real;
    case OFTString:
      return as_utf8(value.String);
    case OFTBinary:
      return std::string_view(reinterpret_cast<const char*>(value.Binary.paData), value.Binary.nCount);
    case OFTDate:
      return formatted_ = iso_date(value);
    case OFTDateTime:
      return formatted_ = iso_date_time(value);
    case OFTIntegerList:
      return formatted_ = list_text(value.IntegerList.paList, value.IntegerList.nCount);
    case OFTInteger64List:
      return formatted_ = list_text(value.Integer64List.paList, value.Integer64List.nCount);
    case OFTRealList:
      return formatted_ = list_text(value.RealList.paList, value.RealList.nCount);
    case OFTStringList:
      return as_utf8(formatted_ = list_text(value.StringList.paList, value.StringList.nCount));
    default:
      return as_utf8(feature.GetFieldAsString(field));
  }
}

Geometry FeatureCollector::geometry(const OGRFeature& feature) const {
  // Further geometry columns are label points, outlines and the like, which QGIS too leaves aside.
  const OGRGeometry* shape = feature.GetGeometryRef();
  Geometry parts = shape ? flatten(*shape) : Geometry{};
  if (north_first_) swap_axes(parts);
  return parts;
}

std::string_view FeatureCollector::as_utf8(std::string_view bytes) {
  if (recoder_ && recoder_->convert(bytes, recoded_)) return recoded_;
  if (is_utf8(bytes)) return bytes;
  encoding_guessed_ = true;
  return recoded_ = guess_utf8(bytes);
}

VectorLayer read_ogr_layer(OGRLayer& layer, const ReadContext& context, std::unique_ptr<Recoder> recoder) {
  const ReadScope scope;
  FeatureCollector collector(layer, context, std::move(recoder));
  if (layer.TestCapability(OLCFastFeatureCount)) {
    context.check_size(static_cast<std::size_t>(std::max<GIntBig>(layer.GetFeatureCount(), 0)),
                       static_cast<std::size_t>(layer.GetLayerDefn()->GetFieldCount()));
  }
  layer.ResetReading();
  while (const OGRFeatureUniquePtr feature{layer.GetNextFeature()}) {
    if (!scope.failure().empty()) {
      context.fail(fmt::format("feature {} is damaged, or the file is cut short. GDAL says: {}",
                               feature->GetFID(), scope.failure()));
    }
    collector.add(*feature);
  }
  scope.check(context);
  return collector.finish();
}

}  // namespace railrisk
