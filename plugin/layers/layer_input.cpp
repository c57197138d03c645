#include "railrisk/plugin/layers/layer_input.h"

#include <qgsrasterdataprovider.h>
#include <qgsrasterlayer.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerjoininfo.h>

#include <QFileInfo>
#include <QUrl>
#include <QUrlQuery>
#include <cmath>
#include <limits>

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

/// QGIS takes a shapefile's encoding from the file, and a layer does not say whether the user changed it.
bool encoding_set_by_hand(const QgsVectorLayer& layer) {
  const QString encoding = layer.dataProvider()->encoding();
  if (is_default_encoding(encoding)) return false;
  QgsVectorLayer::LayerOptions options(false);
  options.skipCrsValidation = true;
  const QgsVectorLayer fresh(layer.source(), {}, layer.providerType(), options);
  return !fresh.isValid() || fresh.dataProvider()->encoding() != encoding;
}

/// The file has one layer, or the core picks the part that an input needs.
bool needs_no_layer_name(const LayerFile& file) {
  return QStringList{"csv", "tsv", "shp", "osm", "pbf"}.contains(QFileInfo(file.path).suffix().toLower());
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
  if (layer.providerType() != "ogr" || file.parts.contains("openOptions") || !QFileInfo::exists(file.path) ||
      encoding_set_by_hand(layer))
    return false;
  if (needs_no_layer_name(file)) return true;
  // A sublayer of one geometry type, or one chosen by its position, has no name that the core knows.
  return !file.parts.contains("geometryType") &&
         (!file.layer.isEmpty() || layer.dataProvider()->subLayerCount() <= 1);
}

/// As `--layer` takes it.
std::string layer_name_in(const LayerFile& file) {
  QStringList parts{file.member(), file.layer};
  parts.removeAll({});
  return parts.join(':').toStdString();
}

Input vector_input(QgsVectorLayer& layer, const FeatureChoice& choice) {
  const LayerFile file = file_behind(layer);
  Input input{.path = file.path.toStdString()};
  if (choice.everything() && shows_its_source_unchanged(layer) && core_reads_it_better(layer, file)) {
    if (!needs_no_layer_name(file)) input.layer = layer_name_in(file);
    return input;
  }
  input.layer = file.layer.toStdString();
  input.source = layer_source(layer, choice);
  for (const QgsVectorLayerJoinInfo& join : layer.vectorJoins()) {
    const LayerFile joined = join.joinLayer() ? file_behind(*join.joinLayer()) : LayerFile();
    if (!joined.path.isEmpty())
      input.joined.emplace_back(joined.path.toStdString(), joined.layer.toStdString());
  }
  return input;
}

std::pair<double, double> closed_range(const QgsRasterRange& range) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto end = [](double value, bool included, double outwards) {
    return std::isnan(value) ? outwards : included ? value : std::nextafter(value, -outwards);
  };
  const bool both = range.bounds() == QgsRasterRange::IncludeMinAndMax;
  return {end(range.min(), both || range.bounds() == QgsRasterRange::IncludeMin, -infinity),
          end(range.max(), both || range.bounds() == QgsRasterRange::IncludeMax, infinity)};
}

/// What the user has set on the layer's Transparency page.
std::map<int, BandNoData> no_data_set_in_qgis(const QgsRasterDataProvider& provider) {
  std::map<int, BandNoData> bands;
  for (int band = 1; band <= provider.bandCount(); ++band) {
    if (provider.sourceHasNoDataValue(band) && !provider.useSourceNoDataValue(band))
      bands[band].use_declared = false;
    for (const QgsRasterRange& range : provider.userNoDataValues(band))
      bands[band].ranges.push_back(closed_range(range));
  }
  return bands;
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
  if (const auto* raster = qobject_cast<const QgsRasterLayer*>(&layer))
    input.no_data = no_data_set_in_qgis(*raster->dataProvider());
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
