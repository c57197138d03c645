#include "railrisk/plugin/layers/layer_input.h"

#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>
#include <QUrl>
#include <QUrlQuery>

#include "railrisk/plugin/compat.h"
#include "railrisk/plugin/layers/layer_file.h"
#include "railrisk/plugin/qt_text.h"

namespace railrisk {
namespace {

bool crs_set_by_hand(const QgsMapLayer& layer) {
  return layer.isSpatial() && layer.crs().isValid() && layer.crs() != layer.dataProvider()->crs();
}

bool shows_its_source_unchanged(const QgsVectorLayer& layer) {
  return !layer.isEditable() && layer.subsetString().isEmpty() && !crs_set_by_hand(layer) &&
         layer.fields().count() == layer.dataProvider()->fields().count();
}

bool is_default_encoding(const QString& name) {
  return name.isEmpty() || QStringList{"UTF-8", "System"}.contains(name, Qt::CaseInsensitive);
}

/// Whether the user has told QGIS nothing about the file that the core would not find by itself.
bool core_reads_it_better(const QgsVectorLayer& layer, const LayerFile& file) {
  const QString suffix = QFileInfo(file.path).suffix().toLower();
  if (layer.providerType() == "delimitedtext") {
    const QUrlQuery query(QUrl::fromEncoded(layer.source().toUtf8()));
    return suffix == "csv" && !layer.isSpatial() && query.queryItemValue("skipLines").toInt() == 0 &&
           query.queryItemValue("type") != "regexp" && !query.hasQueryItem("useHeader") &&
           is_default_encoding(query.queryItemValue("encoding"));
  }
  return layer.providerType() == "ogr" && QStringList{"csv", "tsv", "shp", "osm", "pbf"}.contains(suffix) &&
         !file.parts.contains("openOptions") && is_default_encoding(layer.dataProvider()->encoding());
}

Input vector_input(QgsVectorLayer& layer, const FeatureChoice& choice) {
  const LayerFile file = file_behind(layer);
  Input input{.path = file.path.toStdString()};
  if (choice.everything() && shows_its_source_unchanged(layer) && core_reads_it_better(layer, file)) {
    return input;
  }
  input.layer = file.layer.toStdString();
  input.source = layer_source(layer, choice);
  return input;
}

Input raster_input(const QgsMapLayer& layer) {
  if (layer.providerType() != "gdal") {
    throw Error(
        Text::tr("The layer '%1' is neither a vector layer nor a raster file. Export it as a GeoTIFF.")
            .arg(layer.name())
            .toStdString());
  }
  const LayerFile file = file_behind(layer);
  const bool in_archive = !file.parts.value("vsiPrefix").toString().isEmpty();
  Input input{.path = (in_archive ? layer.source() : file.path).toStdString()};
  if (!in_archive) input.layer = file.layer.toStdString();
  if (crs_set_by_hand(layer)) input.crs = crs_of(layer).definition;
  return input;
}

}  // namespace

Crs crs_of(const QgsMapLayer& layer) {
  const QgsCoordinateReferenceSystem crs = layer.crs();
  if (!crs.isValid()) return {};
  return {(crs.authid().startsWith("EPSG:") ? crs.authid() : crs.toWkt(compat::full_wkt)).toStdString()};
}

Input layer_input(QgsMapLayer& layer, const FeatureChoice& choice) {
  if (!layer.isValid()) {
    throw Error(Text::tr("The layer '%1' is unavailable: QGIS cannot open %2.")
                    .arg(layer.name(), layer.publicSource())
                    .toStdString());
  }
  auto* vector = qobject_cast<QgsVectorLayer*>(&layer);
  return vector ? vector_input(*vector, choice) : raster_input(layer);
}

}  // namespace railrisk
