#include "railrisk/plugin/layers/layer_file.h"

#include <qgsmaplayer.h>
#include <qgsproviderregistry.h>

#include <QFileInfo>

namespace railrisk {

QString LayerFile::member() const { return parts.value("vsiSuffix").toString().mid(1); }

QString LayerFile::gdal_name() const {
  return parts.value("vsiPrefix").toString() + path + parts.value("vsiSuffix").toString();
}

LayerFile file_behind(const QgsMapLayer& layer) {
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  return {parts.value("path").toString(), parts.value("layerName").toString(), parts};
}

bool same_file(const QString& a, const QString& b) {
  const QString canonical = QFileInfo(a).canonicalFilePath();
  return !canonical.isEmpty() && canonical == QFileInfo(b).canonicalFilePath();
}

}  // namespace railrisk
