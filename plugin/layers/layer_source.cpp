#include "railrisk/plugin/layers/layer_source.h"

#include <qgsexpressioncontextutils.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include <QFileInfo>
#include <algorithm>
#include <numeric>
#include <optional>

#include "railrisk/io/source/read_context.h"
#include "railrisk/io/source/vector_files.h"
#include "railrisk/io/source/wkb.h"
#include "railrisk/plugin/compat.h"
#include "railrisk/plugin/layers/attributes.h"
#include "railrisk/plugin/layers/layer_file.h"
#include "railrisk/plugin/layers/layer_input.h"
#include "railrisk/plugin/layers/written_text.h"
#include "railrisk/plugin/qt_text.h"

namespace railrisk {
namespace {

/// QGIS shows a file's key column first. The core puts it last, and leaves it out if it is called `fid`.
QgsAttributeList own_fields(const QgsVectorLayer& layer) {
  QgsAttributeList fields = layer.attributeList();
  if (layer.providerType() != "ogr") return fields;
  for (const int key : layer.primaryKeyAttributes()) {
    fields.removeAll(key);
    if (layer.fields().at(key).name().compare("fid", Qt::CaseInsensitive) != 0) fields.append(key);
  }
  return fields;
}

QgsFeatureRequest request_for(const QgsVectorLayer& layer, const FeatureChoice& choice) {
  QgsFeatureRequest request;  // It checks no geometry: the core repairs and reports.
  if (!choice.expression.isEmpty()) {
    const QgsExpression expression(choice.expression);
    if (expression.hasParserError()) {
      throw Error(Text::tr("%1: the filter cannot be read: %2")
                      .arg(layer.name(), expression.parserErrorString())
                      .toStdString());
    }
    request.setFilterExpression(choice.expression);
    request.setExpressionContext(
        QgsExpressionContext(QgsExpressionContextUtils::globalProjectLayerScopes(&layer)));
  } else if (choice.selected_only) {
    request.setFilterFids(layer.selectedFeatureIds());
  }
  return request;
}

class LayerSource final : public VectorSource {
 public:
  LayerSource(QgsVectorLayer& layer, const FeatureChoice& choice)
      : snapshot_(&layer),
        request_(request_for(layer, choice)),
        fields_(layer.fields()),
        wanted_(own_fields(layer)),
        label_(Text::tr("layer '%1'").arg(layer.name()).toStdString()),
        crs_(crs_of(layer)),
        spatial_(layer.isSpatial()),
        whole_(choice.everything() && layer.subsetString().isEmpty()),
        limit_(choice.limit),
        delimiter_(delimiter_of(file_behind(layer).path)) {
    if (choice.selected_only) selection_ = layer.selectedFeatureIds();
    if (layer.providerType() == "delimitedtext") text_source_ = layer.source();
    const LayerFile file = file_behind(layer);
    if (layer.providerType() == "ogr" && QFileInfo::exists(file.path)) file_ = file;
  }

  VectorLayer read(const InputSpec& spec, Findings& findings, Feedback& feedback) override {
    const ReadContext context{spec.name, label_, "", findings, feedback};
    context.check_size(0, wanted_.size());
    std::optional<WrittenText> text;
    if (!text_source_.isEmpty()) text = read_written_text(text_source_, feedback);

    VectorLayer layer{.label = label_, .crs = crs_, .delimiter = delimiter_};
    std::vector<int> text_columns;
    for (const int i : wanted_) {
      text_columns.push_back(text ? text->fields.indexFromName(fields_.at(i).name()) : -1);
      layer.columns.emplace_back(fields_.at(i).name().toStdString(),
                                 text_columns.back() < 0 ? column_type(fields_.at(i)) : ColumnType::Text);
    }
    for_each_feature(feedback, [&](const QgsFeature& feature) {
      layer.features.push_back(feature.id());
      context.check_size(layer.size(), layer.columns.size());
      if (spatial_) layer.geometry.push_back(geometry_of(feature));
      const QgsAttributes written = text ? text->rows.take(feature.id()) : QgsAttributes();
      for (int c = 0; c < wanted_.size(); ++c) {
        push_value(layer.columns[c],
                   text_columns[c] < 0 ? feature.attribute(wanted_[c]) : written.value(text_columns[c]));
      }
    });
    // QGIS ends a layer at the first damaged feature, as if that were its end.
    if (file_ && std::ssize(layer.features) != limit_)
      verify_vectors(file_->gdal_name().toStdString(), file_->layer.toStdString(), label_, feedback);
    if (text && whole_) report_rows_not_loaded(*text, spec, findings);
    if (selection_) sort_by_feature(layer);
    return layer;
  }

 private:
  template <typename Visit>
  void for_each_feature(Feedback& feedback, const Visit& visit) {
    QgsFeatureIterator features = snapshot_.getFeatures(request_);
    QgsFeature feature;
    long long count = 0;
    while (count != limit_ && features.nextFeature(feature)) {
      feedback.throw_if_cancelled();
      if (selection_ && !selection_->contains(feature.id())) continue;
      visit(feature);
      ++count;
    }
  }

  Geometry geometry_of(const QgsFeature& feature) const {
    if (!feature.hasGeometry()) return {};
    const QByteArray wkb = feature.geometry().asWkb();
    try {
      return geometry_from_wkb(
          {reinterpret_cast<const unsigned char*>(wkb.constData()), static_cast<std::size_t>(wkb.size())});
    } catch (const Error& error) {
      throw Error(Text::tr("%1, feature %2: %3")
                      .arg(to_qt(label_), QString::number(feature.id()), to_qt(error.what()))
                      .toStdString());
    }
  }

  static void report_rows_not_loaded(const WrittenText& text, const InputSpec& spec, Findings& findings) {
    for (auto row = text.rows.keyBegin(); row != text.rows.keyEnd(); ++row) {
      findings.add({.input = spec.name,
                    .code = "not_loaded",
                    .action = Action::LeftOut,
                    .message = "QGIS left this line out of the layer, as it could not read its geometry.",
                    .feature = *row});
    }
  }

  /// A selection comes in the order of a hash table, which differs from run to run.
  static void sort_by_feature(VectorLayer& layer) {
    std::vector<std::size_t> order(layer.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return layer.features[a] < layer.features[b]; });
    for (Column& column : layer.columns) column = column.select(order);
    std::sort(layer.features.begin(), layer.features.end());
    if (layer.geometry.empty()) return;
    std::vector<Geometry> geometry;
    geometry.reserve(order.size());
    for (const std::size_t row : order) geometry.push_back(std::move(layer.geometry[row]));
    layer.geometry = std::move(geometry);
  }

  QgsVectorLayerFeatureSource snapshot_;
  QgsFeatureRequest request_;
  QgsFields fields_;
  QgsAttributeList wanted_;
  std::string label_;
  Crs crs_;
  bool spatial_;
  bool whole_;
  long long limit_;
  char delimiter_;
  std::optional<QgsFeatureIds> selection_;
  QString text_source_;
  std::optional<LayerFile> file_;  ///< If GDAL reads the layer from one.
};

}  // namespace

std::shared_ptr<VectorSource> layer_source(QgsVectorLayer& layer, const FeatureChoice& choice) {
  if (choice.selected_only && layer.selectedFeatureCount() == 0) {
    throw Error(Text::tr("No features are selected in the layer '%1'.").arg(layer.name()).toStdString());
  }
  return std::make_shared<LayerSource>(layer, choice);
}

}  // namespace railrisk
