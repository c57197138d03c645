#include "railrisk/plugin/layers/written_text.h"

#include <qgsvectorlayer.h>

#include <QFile>
#include <QFileInfo>
#include <QUrl>
#include <QUrlQuery>
#include <algorithm>

#include "railrisk/plugin/qt_text.h"

namespace railrisk {

WrittenText read_written_text(const QString& layer_source, Feedback& feedback) {
  QUrl url = QUrl::fromEncoded(layer_source.toUtf8());
  QUrlQuery query(url);
  for (const char* key : {"detectTypes", "field", "geomType", "xField", "yField", "zField", "mField",
                          "wktField", "subset", "spatialIndex", "watchFile"}) {
    query.removeAllQueryItems(key);
  }
  query.addQueryItem("detectTypes", "no");
  query.addQueryItem("geomType", "none");
  url.setQuery(query);

  QgsVectorLayer::LayerOptions options;
  options.loadDefaultStyle = false;
  options.skipCrsValidation = true;
  const QgsVectorLayer layer(QString::fromUtf8(url.toEncoded()), {}, "delimitedtext", options);
  if (!layer.isValid()) throw Error(Text::tr("%1 cannot be read.").arg(url.toLocalFile()).toStdString());

  WrittenText text{.fields = layer.fields()};
  QgsFeatureIterator features = layer.getFeatures();
  for (QgsFeature feature; features.nextFeature(feature);) {
    feedback.throw_if_cancelled();
    text.rows.insert(feature.id(), feature.attributes());
  }
  return text;
}

char delimiter_of(const QString& path) {
  if (!QStringList{"csv", "tsv", "txt"}.contains(QFileInfo(path).suffix().toLower())) return 0;
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly)) return 0;
  const QByteArray header = file.readLine(1 << 16);
  return std::max({',', ';', '\t', '|'}, [&](char a, char b) { return header.count(a) < header.count(b); });
}

}  // namespace railrisk
